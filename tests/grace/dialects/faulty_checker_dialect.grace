def thisDialect is public = object {
    method parseChecker(module) { module.noSuchAttribute }
}
