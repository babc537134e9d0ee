import { randomBytes } from 'node:crypto';
import { openBus } from '@vitalstream/bus';
import { inbox, until } from '../../libs/bus/src/testing/inbox';
import { errorLike, settingsFor, useServers } from '../cluster/support/servers';

/** Like a managed service, this broker takes at most 8 MiB, and has more rules for some namespaces. */
const topicPolicy = `
  import org.apache.kafka.common.errors.PolicyViolationException;
  public class Policy implements org.apache.kafka.server.policy.CreateTopicPolicy {
    public void validate(RequestMetadata topic) {
      if (Integer.parseInt(topic.configs().getOrDefault("max.message.bytes", "0")) > 8388608)
        throw new PolicyViolationException("Messages of over 8 MiB are not offered.");
      if (topic.topic().startsWith("serverless") && topic.configs().containsKey("segment.bytes"))
        throw new PolicyViolationException("Segments are not yours to set.");
      if (topic.topic().startsWith("unpaid")) throw new PolicyViolationException("Your plan has no topics left.");
    }
    public void configure(java.util.Map<String, ?> settings) {}
    public void close() {}
  }`;

const servers = useServers({ kafka: true, topicPolicy });

it('carries a large message without the settings that the broker refuses', async () => {
  const bus = await openBus(settingsFor(servers, { namespace: 'serverless' }));
  try {
    const [received, body] = [await inbox(bus), randomBytes(16 << 20)];
    await bus.publish('raw', { key: 'k', head: 1, body });
    await until(() => received.length > 0);
    expect(body.equals(received[0].body)).toBe(true);
  } finally {
    await bus.close();
  }
});

it("gives the broker's own reason for refusing a topic", async () => {
  const opening = openBus(settingsFor(servers, { namespace: 'unpaid' }));
  await expect(opening).rejects.toMatchObject(errorLike('Invalid', 'Your plan has no topics left.'));
});
