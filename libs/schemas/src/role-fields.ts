import type { AgeForm, RoleFields } from './schema';

export type Role = keyof RoleFields;

export const ageFormOf = ({ age }: RoleFields): AgeForm | undefined =>
  typeof age === 'string' ? { field: age } : (age ?? undefined);

/** The fields from which a role is read. */
export function fieldsOfRole(roles: RoleFields, role: Role): string[] {
  if (role !== 'age') return [roles[role] ?? []].flat();
  const form = ageFormOf(roles);
  return form ? [form.field, form.unitField ?? []].flat() : [];
}

export const rolesIn = (roles: RoleFields) => Object.keys(roles) as Role[];

export const fieldsWithRoles = (roles: RoleFields) => rolesIn(roles).flatMap((role) => fieldsOfRole(roles, role));

/** The same roles, with each field under another name. */
export function renameRoles(roles: RoleFields, rename: (field: string) => string): RoleFields {
  const renamed = (given: RoleFields[Role]) => {
    if (!given || typeof given === 'string') return given && rename(given);
    if (Array.isArray(given)) return given.map(rename);
    return { ...given, field: rename(given.field), unitField: given.unitField && rename(given.unitField) };
  };
  return Object.fromEntries(rolesIn(roles).map((role) => [role, renamed(roles[role])]));
}
