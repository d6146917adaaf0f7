import { json, readText, withDetails } from '../../inner';

/** Reads JSON as the library does: in any encoding, and with errors that name the place. */
export function readJson(filepath: string): unknown {
  try {
    return json.parse(readText(filepath).text) ?? {};
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}
