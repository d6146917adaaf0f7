import type { Plugin } from 'presetry';
import { z } from 'zod';
import { defineRule, type TidyPlugin } from '../rule.js';

export const optionsSchema = z.object({ trusted: z.array(z.string()).default([]) });

export const configs = {
  recommended: { plugins: ['links'], rules: { 'links/secure': 'error', 'links/few': 'warn' } },
};

const linksIn = (line: string) => line.match(/https?:\/\/[\w.-]+/g) ?? [];

const plugin: Plugin<TidyPlugin, z.output<typeof optionsSchema>> = ({ options }) => ({
  name: 'links',
  rules: {
    secure: defineRule(z.strictObject({}), (line) => {
      const isTrusted = (link: string) => options.trusted.includes(link.slice('http://'.length));
      const link = linksIn(line).find((it) => it.startsWith('http:') && !isTrusted(it));
      return link !== undefined && `${link} should use https.`;
    }),
    few: defineRule(
      z.strictObject({ max: z.number().default(2) }),
      (line, { max }) => linksIn(line).length > max && `The line has more than ${max} links.`,
    ),
  },
});

export default plugin;
