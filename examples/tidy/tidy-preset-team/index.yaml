presets: ['plugin:links/recommended']
rules:
  line-length: [error, { max: 60 }]
  no-tabs: error
