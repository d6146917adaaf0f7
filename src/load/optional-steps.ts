// The steps that only some options need. A call without those options does not load them.
import { onDemand } from '../core/on-demand';
import type * as redactModule from '../secrets/redact';
import type * as issuesModule from './issues';
import type * as requiredModule from './required';
import type * as schemaModule from './schema';

export const createMask = onDemand<typeof redactModule.createMask>('createMask', () =>
  require('../secrets/redact'),
);
export const redact = onDemand<typeof redactModule.redact>('redact', () =>
  require('../secrets/redact'),
);
export const reportIssues = onDemand<typeof issuesModule.reportIssues>('reportIssues', () =>
  require('./issues'),
);
export const askForValues = onDemand<typeof requiredModule.askForValues>('askForValues', () =>
  require('./required'),
);
export const missingPaths = onDemand<typeof requiredModule.missingPaths>('missingPaths', () =>
  require('./required'),
);
export const checkSchema = onDemand<typeof schemaModule.checkSchema>('checkSchema', () =>
  require('./schema'),
);
export const knownFromSchema = onDemand<typeof schemaModule.knownFromSchema>(
  'knownFromSchema',
  () => require('./schema'),
);
export const validate = onDemand<typeof schemaModule.validate>('validate', () =>
  require('./schema'),
);
