// A large benchmark: compiles generated programs in a small language, and prints a summary.
// The first argument, if there is one, is the number of programs. compiler.js is its twin.

import "sys" as sys
import "compiler/driver" as driving
import "compiler/generator" as generator

def scale = 140

def programCount = if (sys.argv.size > 1) then { sys.argv.second.asNumber } else { scale }
def compiler = driving.driver

for (1..programCount) do { seed ->
    def isFaulty = (seed % 8) == 0
    compiler.compile(generator.programMaker(seed, isFaulty).generate)
}
compiler.printSummary
