# pre-commit 3.0 does not know the stage's newer name, pre-commit. Later releases take both.
- id: humigrate
  name: humigrate
  description: Refuse new includes that could be imports, and imports that would not work.
  entry: packaging/pre-commit.sh --pre-commit --
  language: script
  stages: [commit]
  files: &native '(?i)\.(cpp|cc|cxx|c\+\+|cp|c|cppm|ixx|mpp|cxxm|ccm|c\+\+m|h|hpp|hh|hxx|h\+\+|hp|inc|inl|ipp|tpp|tcc|def)$'
  require_serial: true
  always_run: true
- id: humigrate-fix
  name: humigrate (fix)
  description: Turn the includes of the changed files into imports, and repair the form of imports.
  entry: packaging/pre-commit.sh --
  language: script
  stages: [commit]
  files: *native
  require_serial: true
