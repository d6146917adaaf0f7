import { withDetails } from '../../core/errors';
import { readText } from '../../disk/read-text';
import { json } from '../../formats/json';

/** Reads JSON as the library does: in any encoding, and with errors that name the place. */
export function readJson(filepath: string): unknown {
  try {
    return json.parse(readText(filepath).text) ?? {};
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}

/** The text of a file, or none if it cannot be read. */
export function textOf(filepath: string): string {
  try {
    return readText(filepath).text;
  } catch {
    return '';
  }
}
