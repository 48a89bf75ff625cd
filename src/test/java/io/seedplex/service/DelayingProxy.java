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

/** Stands before a broker on this machine, and holds back some requests until it is told. */
final class DelayingProxy implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ServerSocket server = new ServerSocket(JvmProcess.freePort(), 0, LOOPBACK);
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("relay"));
  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private final Predicate<String> holds;

  /** {@code holds} gets each request, with a character for each byte. */
  DelayingProxy(int brokerPort, Predicate<String> holds) throws IOException {
    this.holds = holds;
    untilClosed(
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
    untilClosed(
        () -> {
          try (client;
              Socket broker = new Socket(LOOPBACK, brokerPort)) {
            untilClosed(() -> broker.getInputStream().transferTo(client.getOutputStream()));
            DataInputStream requests = new DataInputStream(client.getInputStream());
            while (true) {
              broker.getOutputStream().write(next(requests));
            }
          }
        });
  }

  /** A request is its length, and then that many bytes. */
  private byte[] next(DataInputStream requests) throws IOException {
    int length = requests.readInt();
    ByteBuffer request = ByteBuffer.allocate(Integer.BYTES + length).putInt(length);
    requests.readFully(request.array(), Integer.BYTES, length);
    if (holds.test(new String(request.array(), ISO_8859_1))) {
      released.join();
    }
    return request.array();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It ends with the exception of a closed socket.
  private void untilClosed(Callable<?> work) {
    threads.submit(work);
  }

  @Override
  public void close() throws IOException {
    release();
    server.close();
    threads.shutdown();
  }
}
