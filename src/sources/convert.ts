import { json } from '../formats/json';
import { convertWith } from '../schema/text';

/** Converts each string in a value to the type known for its place. JSON in it reads as in a file. */
export const convertText = convertWith.bind(undefined, (text) => json.parse(text));
