package io.vaultfs.command.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.command.Context;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.When;
import io.vaultfs.search.extract.Kind;
import io.vaultfs.search.extract.PlainText;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Reads a file for {@code cat --lines}, with the lines that a search counts. */
final class FileText {
  private FileText() {}

  /** The text as UTF-8, or empty for a file that has none or is too large to be searched. */
  static Optional<byte[]> converted(Context context, VaultPath path, When when, OpenFile file) {
    byte[] head = read(file, Kind.HEAD_BYTES);
    Kind kind = Kind.of(path.name(), head);
    if (kind == Kind.DOCUMENT) {
      return Optional.of(
          context
              .index()
              .documentText(path, context.history().content(path, when))
              .getBytes(UTF_8));
    }
    if (kind == Kind.OTHER || file.size() > kind.maxBytes()) {
      return Optional.empty();
    }
    return Optional.of(PlainText.decode(read(file, file.size())).getBytes(UTF_8));
  }

  private static byte[] read(OpenFile file, long maxBytes) {
    ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(file.size(), maxBytes));
    file.read(0, bytes);
    return bytes.array();
  }
}
