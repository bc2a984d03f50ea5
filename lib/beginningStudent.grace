// The dialect for a first course: minispec, with collections made from their elements, and a checker of good habits.

dialect "none"
import "ast" as ast
import "ast/goodHabits" as goodHabits
import "minispecBundle" as minispecBundle
import "standardBundle" as standardBundle

use standardBundle.open
    exclude list(_)
    exclude sequence(_)
    exclude set(_)
    exclude dictionary(_)
use minispecBundle.open

method list⟦T⟧(first: T, *rest: T) -> List⟦T⟧ { list.withAll([first] ++ rest) }
method sequence⟦T⟧(first: T, *rest: T) -> Sequence⟦T⟧ { sequence.withAll([first] ++ rest) }
method set⟦T⟧(first: T, *rest: T) -> Set⟦T⟧ { set.withAll([first] ++ rest) }

method dictionary⟦K, T⟧(first: Binding⟦K, T⟧, *rest: Binding⟦K, T⟧) -> Dictionary⟦K, T⟧ {
    dictionary.withAll([first] ++ rest)
}

def thisDialect: Object is public = object {
    method parseChecker(module: ast.AstNode) -> Done { module.accept(goodHabits.checker) }
}
