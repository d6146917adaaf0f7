import { listOf, type Overrides } from './tool';

/** In both kinds of ESLint config, a rule that gives only a severity keeps the options that it inherits. */
export const rules: Overrides[string] = {
  processor: 'overlay',
  overrides: {
    '*': {
      processor({ value, current }) {
        const [severity, ...options] = listOf<unknown>(value);
        return [severity, ...(options.length > 0 ? options : listOf<unknown>(current).slice(1))];
      },
    },
  },
};
