- id: humigrate
  name: humigrate
  description: Refuse new includes that could be imports, and imports that would not work.
  entry: humigrate --pre-commit --
  language: system
  files: &native '(?i)\.(cpp|cc|cxx|c\+\+|cp|c|cppm|ixx|mpp|cxxm|ccm|c\+\+m|h|hpp|hh|hxx|h\+\+|hp|inc|inl|ipp|tpp|tcc|def)$'
  require_serial: true
  always_run: true
- id: humigrate-fix
  name: humigrate (fix)
  description: Turn the includes of the changed files into imports, and repair the form of imports.
  entry: humigrate --
  language: system
  files: *native
  require_serial: true
