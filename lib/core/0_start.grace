// The start of the module `core`, which is the files of this folder joined in the order of their names.
//
// These are the only statements of the module. All else is a method, a `once method` or a type, and so costs
// nothing until a program asks for it.
dialect "none"
import "control" as control
use control.open

primitive.defineBehaviour("Object", objectBehaviour)
primitive.defineBehaviour("Number", numberBehaviour)
primitive.defineBehaviour("String", stringBehaviour)
primitive.defineBehaviour("Boolean", booleanBehaviour)
primitive.defineBehaviour("Done", doneBehaviour)
primitive.defineBehaviour("Block", blockBehaviour)
primitive.defineBehaviour("Sequence", sequenceBehaviour)
primitive.defineBehaviour("List", listBehaviour)
primitive.defineBehaviour("Array", arrayBehaviour)
primitive.defineBehaviour("Type", typeBehaviour)
