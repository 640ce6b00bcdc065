package io.vaultfs.control;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;

/** What the daemon sends: a kind, a length and that many bytes. */
final class Frames {
  static final int OUT = 1;
  static final int ERR = 2;

  /** The client answers with one byte, 1 for yes. */
  static final int ASK = 3;

  /** Has no bytes. Writing it shows whether the client is still there. */
  static final int PING = 4;

  /** Holds the exit status, and ends the exchange. */
  static final int EXIT = 5;

  private Frames() {}

  static DataInputStream input(SocketChannel channel) {
    return new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
  }

  static DataOutputStream output(SocketChannel channel) {
    return new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)));
  }
}
