import "errormessages" as errormessages
def thisDialect is public = object {
    method astChecker(module) { errormessages.syntaxError "beyond the line" atRange(2, 900, -4) }
}
