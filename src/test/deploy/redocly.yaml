extends: [recommended-strict]
rules:
  info-license: off
  # The probes have no 4xx answer.
  operation-4xx-response: off
  # This rule reports false errors inside an anyOf, whose properties the enclosing schema defines.
  no-required-schema-properties-undefined: off
