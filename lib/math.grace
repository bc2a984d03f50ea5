// Mathematical functions with their operand as an argument. Most are also methods of Number.

import "random" as generator

def π: Number is public = 3.141592653589793
def pi: Number is public = π
def e: Number is public = 2.718281828459045

method sin(angle: Number) -> Number { angle.sin }
method cos(angle: Number) -> Number { angle.cos }
method tan(angle: Number) -> Number { angle.tan }
method asin(ratio: Number) -> Number { ratio.asin }
method acos(ratio: Number) -> Number { ratio.acos }
method atan(ratio: Number) -> Number { ratio.atan }
method atan2(y: Number, x: Number) -> Number { primitive.atan2(y, x) }
method abs(x: Number) -> Number { x.abs }
method sqrt(x: Number) -> Number { x.sqrt }
method exp(x: Number) -> Number { x.exp }
method ln(x: Number) -> Number { x.ln }
method lg(x: Number) -> Number { x.lg }
method log10(x: Number) -> Number { x.log10 }
method pow(base: Number, exponent: Number) -> Number { primitive.power(base, exponent) }
method random -> Number { generator.between0And1 }
