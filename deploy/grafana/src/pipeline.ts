import { board } from './board';
import { events, listing, mean, now, overTime, quantile, rate } from './metric-panels';

const PROCESSES = '{job="vitalstream"}';
const QUESTIONS = 'route=~"/v1/results/.+|/v1/tables/.+/(query|counts|life-table|excess|trend)"';
const ANSWERS = `vitalstream_http_request_seconds{${QUESTIONS}, status="200"}`;
const ANSWER_TIME = 'It includes the wait for a turn, and answers from the cache.';

export const pipeline = board('pipeline', 'Pipeline', {
  Now: [
    now('Replicas', 'none', { '{{service}}': 'count by (service) (vitalstream_service_info)' }),
    now('Files', 'none', { '{{status}}': 'max by (status) (vitalstream_files)' }),
    listing('Alerts', 'count by (alertname, severity) (ALERTS{alertname=~"Vitalstream.+", alertstate="firing"})', {
      alertname: 'Alert',
      severity: 'Severity',
    })
      .noValue('None is firing')
      .height(5),
  ],
  Loads: [
    overTime('Bytes by stage', 'Bps', { '{{stage}}': rate('vitalstream_bytes_total', 'stage') }),
    overTime('Rows by stage', 'rowsps', { '{{stage}}': rate('vitalstream_rows_total', 'stage') }),
    overTime('Time since a load moved on', 's', { stalled: 'max(vitalstream_load_stalled_seconds)' }),
    events('From drop to published', 's', {
      mean: mean('vitalstream_drop_to_published_seconds'),
      p95: quantile(0.95, 'vitalstream_drop_to_published_seconds'),
    }).span(12),
    events('Mean time of a publication', 's', {
      '{{dataset}}': mean('vitalstream_publication_seconds', 'dataset'),
    }).span(12),
  ],
  Bus: [
    overTime('Consumer lag, in messages', 'short', {
      '{{topic}} → {{group}}': 'max by (topic, group) (vitalstream_consumer_lag_messages)',
    }),
    overTime('Messages handled', 'mps', { '{{topic}}': rate('vitalstream_messages_total', 'topic') }),
    overTime('Retries and dead letters', 'mps', {
      '{{group}} retries': rate('vitalstream_retries_total', 'group'),
      '{{group}} dead letters': rate('vitalstream_dead_letters_total', 'group'),
    }),
  ],
  'Store and HTTP': [
    overTime('Store latency, p99', 's', {
      '{{operation}}': quantile(0.99, 'vitalstream_store_request_seconds', 'operation'),
    }),
    overTime('HTTP latency, p99', 's', {
      '{{method}} {{route}}': quantile(0.99, 'vitalstream_http_request_seconds', 'method', 'route'),
    }).description('Uploads, exports and requests with wait=true last as long as their work does.'),
    overTime('HTTP requests by status', 'reqps', {
      '{{status}}': rate('vitalstream_http_request_seconds_count', 'status'),
    }),
  ],
  Queries: [
    events('Median time of an answer', 's', { '{{route}}': quantile(0.5, ANSWERS, 'route') }).description(ANSWER_TIME),
    events('Time of an answer, p95', 's', { '{{route}}': quantile(0.95, ANSWERS, 'route') }).description(ANSWER_TIME),
    overTime('Questions by status', 'reqps', {
      '{{status}}': rate(`vitalstream_http_request_seconds_count{${QUESTIONS}}`, 'status'),
    }).description('429 says that too many were waiting.'),
  ],
  Processes: [
    overTime('Cores in use', 'none', { '{{instance}}': rate(`process_cpu_seconds_total${PROCESSES}`, 'instance') }),
    overTime('Resident memory', 'bytes', { '{{instance}}': `process_resident_memory_bytes${PROCESSES}` }),
    overTime('Event loop delay, p99', 's', { '{{instance}}': `nodejs_eventloop_lag_p99_seconds${PROCESSES}` }),
  ],
});
