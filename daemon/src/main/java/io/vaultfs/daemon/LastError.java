package io.vaultfs.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;

/** The newest error in a vault's log. */
public record LastError(Instant time, String message) {
  private static final int TAIL_BYTES = 256 << 10;
  private static final Pattern LINE =
      Pattern.compile("(?m)^(\\d{4}-[\\d-]{5}T[\\d:.]+Z) ERROR \\[[^\\]]*] (.*)$");

  /** Looks at the end of the current log only. */
  public static Optional<LastError> in(Path log) {
    try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "r")) {
      byte[] tail = new byte[(int) Math.min(file.length(), TAIL_BYTES)];
      file.seek(file.length() - tail.length);
      file.readFully(tail);
      return LINE.matcher(new String(tail, UTF_8))
          .results()
          .reduce((older, newer) -> newer)
          .map(line -> new LastError(Instant.parse(line.group(1)), line.group(2)));
    } catch (IOException | DateTimeException noLogOrTornLine) {
      return Optional.empty();
    }
  }
}
