// The kinds of node, each with its attributes. frontend/src/grace/view/ says which node has which.

import "ast/node" as node

type Node is confidential = node.AstNode
type Nodes is confidential = Sequence⟦Node⟧
// It is `false` where the program wrote nothing.
type Optional is confidential = Node | Boolean

// `reader` is the number of the application's function that answers for this tree.
class treeReadBy(reader: Number) -> Object {
    def known = dictionary.empty

    method attribute(name: String) of(number: Number) -> Unknown { primitive.callApplication(reader, number, name) }

    method nodeNumbered(number: Number) -> Node {
        known.at(number) ifAbsent {
            def made = nodeOfKind(attribute "kind" of(number)) numbered(number) in(self)
            known.at(number) put(made)
            made
        }
    }
}

method nodeOfKind(kind) numbered(number) in(tree) is confidential {
    match (kind)
        case { "module" -> moduleNode(number, tree) }
        case { "dialect" -> dialectNode(number, tree) }
        case { "import" -> importNode(number, tree) }
        case { "object" -> objectNode(number, tree) }
        case { "inherit" -> inheritNode(number, tree) }
        case { "alias" -> aliasNode(number, tree) }
        case { "method" -> methodDecNode(number, tree) }
        case { "methodtype" -> methodSignatureNode(number, tree) }
        case { "signaturepart" -> signaturePartNode(number, tree) }
        case { "typeparams" -> typeParametersNode(number, tree) }
        case { "defdec" -> defDecNode(number, tree) }
        case { "vardec" -> varDecNode(number, tree) }
        case { "typedec" -> typeDecNode(number, tree) }
        case { "typeliteral" -> interfaceLiteralNode(number, tree) }
        case { "generic" -> typeApplicationNode(number, tree) }
        case { "unknown" -> unknownNode(number, tree) }
        case { "selftype" -> selfTypeNode(number, tree) }
        case { "block" -> blockNode(number, tree) }
        case { "call" -> requestNode(number, tree) }
        case { "member" -> requestWithoutArgsNode(number, tree) }
        case { "op" -> opNode(number, tree) }
        case { "bind" -> assignmentNode(number, tree) }
        case { "return" -> returnNode(number, tree) }
        case { "if" -> ifNode(number, tree) }
        case { "matchcase" -> matchCaseNode(number, tree) }
        case { "trycatch" -> tryCatchNode(number, tree) }
        case { "identifier" -> identifierNode(number, tree) }
        case { "yourself" -> yourselfNode(number, tree) }
        case { "implicit" -> implicitNode(number, tree) }
        case { "sequence" -> sequenceNode(number, tree) }
        case { "string" -> stringNode(number, tree) }
        case { "num" -> numeralNode(number, tree) }
        case { "ellipsis" -> ellipsisNode(number, tree) }
        case { "comment" -> commentNode(number, tree) }
        case { "requestpart" -> requestPartNode(number, tree) }
}

class withBody(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method body -> Nodes { all "body" }
}

class declaration(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method name -> Node { child "name" }
    method nameString -> String { name.value }
    method dtype -> Optional { child "dtype" }
    method value -> Optional { child "value" }
    method annotations -> Nodes { all "annotations" }
    method hasAnnotation(label: String) -> Boolean { annotations.anySatisfy { each -> each.nameString == label } }
}

class requesting(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method receiver -> Node { child "receiver" }
    method parts -> Nodes { all "parts" }
    method typeArgs -> Nodes { all "typeArgs" }
    method canonicalName -> String { datum "canonicalName" }
    method nameString -> String { canonicalName }
    method argumentsDo(action: Procedure1⟦Node⟧) -> Done { parts.do { part -> part.args.do(action) } }
    method numArgs -> Number { parts.fold { count, part -> count + part.args.size } startingWith 0 }
}

class moduleNode(number: Number, tree: Object) -> Node {
    inherit withBody(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitModule(self) }
    method name -> String { datum "name" }
    method nameString -> String { name }
    method theDialect -> Node { child "theDialect" }
    method value -> Nodes { body }
}

class dialectNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitDialect(self) }
    method value -> String { datum "value" }
    method nameString -> String { value }
}

class importNode(number: Number, tree: Object) -> Node {
    inherit declaration(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitImport(self) }
    method path -> String { datum "path" }
    method value -> Node { name }
}

class objectNode(number: Number, tree: Object) -> Node {
    inherit withBody(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitObject(self) }
    method value -> Nodes { body }
    method annotations -> Nodes { all "annotations" }
}

class inheritNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitInherit(self) }
    method value -> Node { child "value" }
    method isUse -> Boolean { datum "isUse" }
    method aliases -> Nodes { all "aliases" }
    method exclusions -> Nodes { all "exclusions" }
}

class aliasNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitAlias(self) }
    method newName -> Node { child "newName" }
    method oldName -> Node { child "oldName" }
}

// A class or a trait is a method whose body is one object.
class methodDecNode(number: Number, tree: Object) -> Node {
    inherit declaration(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitMethodDec(self) }
    method header -> Node { child "header" }
    method name -> Node { header.name }
    method value -> Node { name }
    method canonicalName -> String { header.canonicalName }
    method nameString -> String { canonicalName }
    method signatureParts -> Nodes { header.signatureParts }
    method parametersDo(action: Procedure1⟦Node⟧) -> Done { header.parametersDo(action) }
    method numParams -> Number { header.numParams }
    method typeParams -> Optional { header.typeParams }
    method dtype -> Optional { header.dtype }
    method body -> Nodes { all "body" }
    method hasBody -> Boolean { datum "hasBody" }
    method isOnceMethod -> Boolean { datum "isOnceMethod" }
}

class methodSignatureNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitMethodSignature(self) }
    method name -> Node { child "name" }
    method value -> Node { name }
    method canonicalName -> String { datum "canonicalName" }
    method nameString -> String { canonicalName }
    method signatureParts -> Nodes { all "signatureParts" }
    method parametersDo(action: Procedure1⟦Node⟧) -> Done { signatureParts.do { part -> part.params.do(action) } }
    method numParams -> Number { signatureParts.fold { count, part -> count + part.params.size } startingWith 0 }
    method typeParams -> Optional { child "typeParams" }
    method dtype -> Optional { child "dtype" }
    method rtype -> Optional { dtype }
}

class signaturePartNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitSignaturePart(self) }
    method name -> String { datum "name" }
    method nameString -> String { name }
    method params -> Nodes { all "params" }
}

class typeParametersNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitTypeParameters(self) }
    method params -> Nodes { all "params" }
}

class defDecNode(number: Number, tree: Object) -> Node {
    inherit declaration(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitDefDec(self) }
}

class varDecNode(number: Number, tree: Object) -> Node {
    inherit declaration(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitVarDec(self) }
}

class typeDecNode(number: Number, tree: Object) -> Node {
    inherit declaration(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitTypeDec(self) }
    method typeParams -> Optional { child "typeParams" }
}

class interfaceLiteralNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitInterfaceLiteral(self) }
    method methods -> Nodes { all "methods" }
}

class typeApplicationNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitTypeApplication(self) }
    method value -> Node { child "value" }
    method args -> Nodes { all "args" }
    method nameString -> String { value.nameString }
}

class unknownNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitUnknown(self) }
}

class selfTypeNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitSelfType(self) }
}

class blockNode(number: Number, tree: Object) -> Node {
    inherit withBody(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitBlock(self) }
    method params -> Nodes { all "params" }
    method parametersDo(action: Procedure1⟦Node⟧) -> Done { params.do(action) }
}

class requestNode(number: Number, tree: Object) -> Node {
    inherit requesting(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitRequest(self) }
}

class requestWithoutArgsNode(number: Number, tree: Object) -> Node {
    inherit requesting(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitRequestWithoutArgs(self) }
    method value -> String { canonicalName }
}

class opNode(number: Number, tree: Object) -> Node {
    inherit requesting(number, tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitOp(self) }
    method value -> String { parts.first.name }
    method left -> Node { receiver }
    method right -> Node { parts.first.args.first }
}

// A visitor is not asked about it, and goes straight on to its arguments.
class requestPartNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { true }
    method name -> String { datum "name" }
    method nameString -> String { name }
    method args -> Nodes { all "args" }
}

class assignmentNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitAssignment(self) }
    method lhs -> Node { child "lhs" }
    method rhs -> Node { child "rhs" }
    method dest -> Node { lhs }
    method value -> Node { rhs }
}

class returnNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitReturn(self) }
    method value -> Optional { child "value" }
}

class ifNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitIf(self) }
    method value -> Node { child "value" }
    method thenblock -> Node { child "thenblock" }
    method elseblock -> Optional { child "elseblock" }
}

class matchCaseNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitMatchCase(self) }
    method value -> Node { child "value" }
    method cases -> Nodes { all "cases" }
    method elsecase -> Optional { child "last" }
}

class tryCatchNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitTryCatch(self) }
    method value -> Node { child "value" }
    method cases -> Nodes { all "cases" }
    method finally -> Optional { child "last" }
}

// A parameter is an identifier that has a `dtype`.
class identifierNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitIdentifier(self) }
    method value -> String { datum "value" }
    method name -> String { value }
    method nameString -> String { value }
    method dtype -> Optional { child "dtype" }
    method wildcard -> Boolean { value == "_" }
    method isBindingOccurrence -> Boolean { datum "isBindingOccurrence" }
}

class yourselfNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitYourself(self) }
    method numberOfLevels -> Number { datum "numberOfLevels" }
}

class implicitNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitImplicit(self) }
}

class sequenceNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitSequence(self) }
    method value -> Nodes { all "value" }
}

class stringNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitString(self) }
    method value -> String { datum "value" }
    method interpolations -> Nodes { all "interpolations" }
}

class numeralNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitNumeral(self) }
    method value -> String { datum "value" }
    method asNumber -> Number { datum "asNumber" }
}

class ellipsisNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitEllipsis(self) }
}

class commentNode(number: Number, tree: Object) -> Node {
    inherit node.numbered(number) in(tree)
    method showTo(visitor: Object) -> Boolean is confidential { visitor.visitComment(self) }
    method value -> String { datum "value" }
}
