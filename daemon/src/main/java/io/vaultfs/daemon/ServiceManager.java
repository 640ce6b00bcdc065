package io.vaultfs.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.ffi.LibC;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells systemd how the daemon is doing, if systemd has started it. See sd_notify(3). */
final class ServiceManager {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceManager.class);
  private static final short AF_UNIX = 1;
  private static final int SOCK_DGRAM = 2;

  private ServiceManager() {}

  static void tell(String state) {
    String socket = System.getenv("NOTIFY_SOCKET");
    if (socket == null || socket.isEmpty()) {
      return;
    }
    byte[] path = socket.replaceFirst("^@", "\0").getBytes(UTF_8);
    byte[] address =
        ByteBuffer.allocate(Short.BYTES + path.length)
            .order(ByteOrder.nativeOrder())
            .putShort(AF_UNIX)
            .put(path)
            .array();
    byte[] message = state.getBytes(UTF_8);
    int descriptor = LibC.C.socket(AF_UNIX, SOCK_DGRAM | LibC.O_CLOEXEC, 0);
    if (LibC.C.connect(descriptor, address, address.length) != 0
        || LibC.C.write(descriptor, message, message.length) < 0) {
      LOG.warn("Cannot tell systemd {}", state);
    }
    LibC.C.close(descriptor);
  }
}
