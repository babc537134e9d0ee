import type { Parameter } from '@vitalstream/declarations';
import { expected } from '@vitalstream/query';
import * as z from 'zod';

/** The declared parameters as OpenAPI shows them. Their columns check the values, as they take labels as well as codes. */
export function parameterShape(parameters: Record<string, Parameter>): z.ZodRawShape {
  const entries = Object.entries(parameters).map(([name, parameter]) => {
    const { column, multiple, atLeast, whenAbsent } = parameter;
    const absent = parameter.default?.join(',') ?? whenAbsent;
    const sentences = [
      parameter.description ?? column.title,
      `Takes ${multiple ? expected({ column }) : column.expects}`,
      multiple && 'Commas separate several',
      absent && `Default: ${absent}`,
    ];
    const description = sentences
      .flatMap((sentence) => (sentence ? [`${sentence.replace(/\.$/, '')}.`] : []))
      .join(' ');
    const schema = z.string().describe(description);
    return [name, atLeast && !parameter.default ? schema : schema.optional()] as const;
  });
  return Object.fromEntries(entries);
}
