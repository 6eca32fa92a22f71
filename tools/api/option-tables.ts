// The types of options derive from tables, whose declarations also say what each is checked into. That is no
// promise to users, so the report shows only what they see: an interface with fields and defaults.

const TABLE = /^const (\w+): \{\n( {4}\w+: Row<.*?)^\};\n\n/gms;
/** What only the tables refer to. */
const MACHINERY =
  /^(?:type|interface|const) (?:Checked|Given|Row|Table|TextRules|Rgba|FOG_MODES)\b.*?\n\n/gms;

/** Reads type arguments up to the bracket that closes them. */
function typeArguments(text: string): { types: string[]; rest: string } {
  const types = [''];
  let depth = 0;
  for (const [at, character] of [...text].entries()) {
    depth += Number('<{[('.includes(character)) - Number('>}])'.includes(character));
    if (depth < 0) return { types: types.map((type) => type.trim()), rest: text.slice(at + 1) };
    if (character === ',' && depth === 0) types.push('');
    else types[types.length - 1] += character;
  }
  throw new Error(`A bracket is not closed in ${text}`);
}

function fieldsOf(rows: string): string[] {
  const row = /(\w+): Row</.exec(rows);
  if (!row) return [];
  const { types, rest } = typeArguments(rows.slice(row.index + row[0].length));
  const [value, , fixed = 'undefined'] = types;
  const type = value.replace(/Given<(.*)>/, (_, inner) => `{ ${fieldsOf(inner).join(' ')} }`);
  // The defaults of an object's fields are shown with those.
  const shownDefault = fixed === 'undefined' || fixed.includes('{') ? '' : ` = ${fixed}`;
  return [`${row[1]}?: ${type}${shownDefault};`, ...fieldsOf(rest)].sort();
}

export function withoutOptionTables(declarations: string): string {
  const tables = new Map(
    Array.from(declarations.matchAll(TABLE), ([, name, rows]) => [name, fieldsOf(rows.replace(/\s+/g, ' '))]),
  );
  return declarations
    .replace(TABLE, '')
    .replace(MACHINERY, '')
    .replace(/ extends Given<typeof (\w+)>(?:, (.*))? \{\n([^}]*)/g, (_, table, bases, own: string) => {
      const fields = tables.get(table)?.filter((field) => !own.includes(` ${field.split('?')[0]}:`));
      if (!fields) throw new Error(`The table ${table} is not among the declarations`);
      return `${bases ? ` extends ${bases}` : ''} {\n${own}${fields.map((field) => `    ${field}\n`).join('')}`;
    });
}
