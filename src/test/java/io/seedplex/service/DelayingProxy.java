package io.seedplex.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.seedplex.kafka.Threads;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;

/** A TCP proxy for a local broker that holds back chosen requests until {@link #release}. */
final class DelayingProxy implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ServerSocket server = new ServerSocket(JvmProcess.freePort(), 0, LOOPBACK);
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("proxy"));
  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private final Predicate<String> shouldHold;

  /** {@code shouldHold} gets the bytes of each request as Latin-1 text. */
  DelayingProxy(int brokerPort, Predicate<String> shouldHold) throws IOException {
    this.shouldHold = shouldHold;
    runInBackground(
        () -> {
          while (true) {
            connect(server.accept(), brokerPort);
          }
        });
  }

  String address() {
    return "127.0.0.1:" + server.getLocalPort();
  }

  void release() {
    released.complete(null);
  }

  private void connect(Socket client, int brokerPort) {
    runInBackground(
        () -> {
          try (client;
              Socket broker = new Socket(LOOPBACK, brokerPort)) {
            runInBackground(() -> broker.getInputStream().transferTo(client.getOutputStream()));
            DataInputStream requests = new DataInputStream(client.getInputStream());
            while (true) {
              broker.getOutputStream().write(next(requests));
            }
          }
        });
  }

  /** Reads one request, which in Kafka's protocol is a length followed by that many bytes. */
  private byte[] next(DataInputStream requests) throws IOException {
    int length = requests.readInt();
    ByteBuffer request = ByteBuffer.allocate(Integer.BYTES + length).putInt(length);
    requests.readFully(request.array(), Integer.BYTES, length);
    if (shouldHold.test(new String(request.array(), ISO_8859_1))) {
      released.join();
    }
    return request.array();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The work always ends when a socket is closed.
  private void runInBackground(Callable<?> work) {
    threads.submit(work);
  }

  @Override
  public void close() throws IOException {
    release();
    server.close();
    threads.shutdown();
  }
}
