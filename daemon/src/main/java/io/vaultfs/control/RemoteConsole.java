package io.vaultfs.control;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.SocketChannel;

/** The console of a client, from the daemon's side. A client that has gone ends its command. */
final class RemoteConsole implements Console {
  private final DataInputStream in;
  private final DataOutputStream out;

  RemoteConsole(SocketChannel channel) {
    this.in = Frames.input(channel);
    this.out = Frames.output(channel);
  }

  Invocation readInvocation() throws IOException {
    return Invocation.read(in);
  }

  @Override
  public void out(byte[] bytes) {
    send(Frames.OUT, bytes);
  }

  @Override
  public void err(byte[] bytes) {
    send(Frames.ERR, bytes);
  }

  @Override
  public boolean ask(String question) {
    send(Frames.ASK, ByteText.encode(question));
    try {
      return in.readBoolean();
    } catch (IOException e) {
      throw gone(e);
    }
  }

  @Override
  public void checkWanted() {
    send(Frames.PING, new byte[0]);
  }

  void exit(int status) {
    send(Frames.EXIT, new byte[] {(byte) status});
  }

  private void send(int kind, byte[] bytes) {
    try {
      out.writeByte(kind);
      out.writeInt(bytes.length);
      out.write(bytes);
      out.flush();
    } catch (IOException e) {
      throw gone(e);
    }
  }

  private static VfsException gone(IOException cause) {
    return new VfsException(Reason.BAD_HANDLE, "the client has gone", cause);
  }
}
