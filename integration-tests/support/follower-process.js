// A follower in a process of its own, so that a test can kill it. It reports its status as it goes.
import { followKafka } from '../../dist/kafka.js';

const follower = await followKafka(JSON.parse(process.argv[2]));
setInterval(() => process.send(follower.status()), 20);
process.on('disconnect', () => process.exit());
