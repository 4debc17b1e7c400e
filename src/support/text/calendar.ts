export const DAY_MILLIS = 86_400_000;

const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function isCalendarDay(year: number, month: number, day: number): boolean {
  if (month < 1 || month > 12 || day < 1) return false;
  if (day <= (MONTH_DAYS[month - 1] ?? 0)) return true;
  return month === 2 && day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

// Both conversions count years from 1 March, which puts the leap day last and gives the months a regular pattern.

/** Days from 1970-01-01. */
export function epochDay(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const leapDays = (marchYear >> 2) - Math.floor(marchYear / 100) + Math.floor(marchYear / 400);
  const daysBeforeMonth = ((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0;
  return marchYear * 365 + leapDays + daysBeforeMonth + day - 719_469;
}

/** The date as the number yyyymmdd, for a day in the years 1 to 9999. */
export function packedDate(day: number): number {
  const quarters = 4 * (day + 719_468) + 3;
  const century = (quarters / 146_097) | 0;
  const inCentury = (quarters % 146_097) | 3;
  const dayOfYear = (inCentury % 1461) >> 2;
  const marchMonth = ((5 * dayOfYear + 2) / 153) | 0;
  const year = century * 100 + ((inCentury / 1461) | 0) + (marchMonth < 10 ? 0 : 1);
  const month = marchMonth < 10 ? marchMonth + 3 : marchMonth - 9;
  return year * 10_000 + month * 100 + dayOfYear - (((153 * marchMonth + 2) / 5) | 0) + 1;
}
