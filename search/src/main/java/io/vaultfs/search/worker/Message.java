package io.vaultfs.search.worker;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.stream.Stream;

/**
 * A request, or the reply with its serial number. Both ends are the same build, so the layout is
 * free to change.
 *
 * @param fields small values, written with {@link Wire}
 * @param body the content of a file, or empty
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
record Message(int serial, Type type, byte[] fields, byte[] body) {
  static final byte[] NO_BYTES = {};

  private static final int MAX_BYTES = 256 << 20;

  /** What is asked, or how it went. */
  enum Type {
    OPEN,
    PUT,
    REMOVE,
    COMMIT,
    EXTRACT,
    SEARCH,
    SNIPPET,
    LOAD_MODEL,
    EMBED,
    COMMIT_VECTORS,
    NEAREST,
    DONE,
    /** The body says why. */
    FAILED
  }

  void write(DataOutputStream out) throws IOException {
    out.writeInt(serial);
    out.writeUTF(type.name());
    out.writeInt(fields.length);
    out.write(fields);
    out.writeInt(body.length);
    out.write(body);
    out.flush();
  }

  static Message read(DataInputStream in) throws IOException {
    int serial = in.readInt();
    String name = in.readUTF();
    Type type =
        Stream.of(Type.values())
            .filter(each -> each.name().equals(name))
            .findAny()
            .orElseThrow(() -> new IOException("a message is garbled"));
    return new Message(serial, type, readBytes(in), readBytes(in));
  }

  private static byte[] readBytes(DataInputStream in) throws IOException {
    byte[] bytes = new byte[below(in.readInt(), MAX_BYTES)];
    in.readFully(bytes);
    return bytes;
  }

  private static int below(int number, int limit) throws IOException {
    if (number < 0 || number >= limit) {
      throw new IOException("a message is garbled");
    }
    return number;
  }
}
