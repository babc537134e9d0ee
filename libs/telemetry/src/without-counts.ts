import { registry } from './metrics';

/** The metrics that are known to count no records. Any other is withheld, and so is one that is added later. */
const WITHOUT_COUNTS =
  /^(process|nodejs)_|_seconds$|^vitalstream_(service_info|files|consumer_lag_messages|model_(version|stale)|(files_settled|messages|retries|dead_letters|trainings)_total)$/;

/** Counts of rows are left out whatever their size, as the rise between two scrapes would be a small count. */
export async function metricsWithoutCounts(): Promise<string> {
  const names = registry.getMetricsAsArray().flatMap(({ name }) => (WITHOUT_COUNTS.test(name) ? name : []));
  return `${(await Promise.all(names.map((name) => registry.getSingleMetricAsString(name)))).join('\n\n')}\n`;
}
