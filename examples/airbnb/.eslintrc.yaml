extends:
  - airbnb
  - airbnb/hooks

rules:
  semi: [error, never]
  no-console: 'off'
