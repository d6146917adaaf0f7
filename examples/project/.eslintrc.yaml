root: true
extends: airbnb-base

rules:
  no-console: 'off'

overrides:
  - files: '*.ts'
    extends: plugin:@typescript-eslint/recommended
  - files: 'test/**'
    rules:
      no-unused-vars: warn
