// Checksums two buffers on worker threads and joins their CRCs.

import { once } from "node:events";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import koffi from "koffi";

const library = koffi.load("libcrc32c_ffi.so.1");
const crc32c = library.func("uint32_t crc32c(uint32_t crc, size_t size, const uint8_t *data)");
const append = library.func("uint32_t crc32c_append(uint32_t crc_a, size_t size_b, uint32_t crc_b)");

if (isMainThread) {
  const [a, b] = [Buffer.from("1234"), Buffer.from("56789")];
  const onWorker = (data) => once(new Worker(new URL(import.meta.url), { workerData: data }), "message");
  const [[crcA], [crcB]] = await Promise.all([onWorker(a), onWorker(b)]);
  console.log(append(crcA, b.length, crcB).toString(16).padStart(8, "0"));
} else {
  parentPort.postMessage(crc32c(0, workerData.length, workerData));
}
