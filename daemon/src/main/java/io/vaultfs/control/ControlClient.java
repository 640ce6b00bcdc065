package io.vaultfs.control;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.SocketException;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Has a running daemon carry out a command. */
public final class ControlClient {
  private ControlClient() {}

  /** Returns the exit status, or empty if no daemon is listening. */
  public static OptionalInt run(Path socket, Invocation invocation, Console console) {
    try (SocketChannel channel = connect(socket)) {
      if (channel == null) {
        return OptionalInt.empty();
      }
      DataOutputStream out = Frames.output(channel);
      invocation.write(out);
      return OptionalInt.of(relay(Frames.input(channel), out, console));
    } catch (IOException e) {
      throw new VfsException(
          Reason.IO_ERROR, "the daemon stopped before it answered; see the log in the vault", e);
    }
  }

  private static @Nullable SocketChannel connect(Path socket) {
    try {
      return Files.exists(socket) ? SocketAddresses.use(socket, SocketChannel::open) : null;
    } catch (SocketException e) {
      // A daemon that was killed leaves its socket behind.
      return null;
    } catch (IOException e) {
      throw VfsException.io("cannot reach " + socket, e);
    }
  }

  private static int relay(DataInputStream in, DataOutputStream out, Console console)
      throws IOException {
    while (true) {
      int kind = in.readUnsignedByte();
      byte[] bytes = new byte[in.readInt()];
      in.readFully(bytes);
      switch (kind) {
        case Frames.OUT -> console.out(bytes);
        case Frames.ERR -> console.err(bytes);
        case Frames.ASK -> {
          out.writeBoolean(console.ask(ByteText.decode(bytes)));
          out.flush();
        }
        case Frames.EXIT -> {
          return bytes[0];
        }
        default -> {}
      }
    }
  }
}
