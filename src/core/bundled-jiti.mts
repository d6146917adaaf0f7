// jiti offers the entry that can be bundled only to `import`.
export { createJiti } from 'jiti/static';
