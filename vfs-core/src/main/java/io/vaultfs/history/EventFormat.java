package io.vaultfs.history;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Serializer;
import io.vaultfs.support.Fields;
import io.vaultfs.tree.Event;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Events as bytes. Each path leaves out the start that it shares with the one before. */
final class EventFormat {
  /** What an event takes in memory, with its path. */
  private static final int EVENT_BYTES = 256;

  static final Serializer<List<Event>> SERIALIZER =
      new Serializer<>() {
        @Override
        public int id() {
          return 16;
        }

        @Override
        public void write(Output out, List<Event> events) {
          EventFormat format = new EventFormat();
          Fields.writeNumber(out, events.size());
          events.forEach(event -> format.writeEvent(out, event));
        }

        @Override
        public List<Event> read(Input in) {
          EventFormat format = new EventFormat();
          return Stream.generate(() -> format.readEvent(in)).limit(Fields.readCount(in)).toList();
        }

        @Override
        public long extraBytes(List<Event> events) {
          return (long) events.size() * EVENT_BYTES;
        }
      };

  private @Nullable VaultPath lastPath;
  private long lastMicros;

  private EventFormat() {}

  private void writeEvent(Output out, Event event) {
    out.writeByte(event.kind().code());
    out.writeByte(event.type().bits() >> 12);
    Fields.writeNumber(out, event.branch());
    Instant time = event.time();
    long micros = time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    out.writeVarLong(micros - lastMicros, false);
    lastMicros = micros;
    writePath(out, event.path());
    if (event.kind() == Event.Kind.MOVED) {
      writePath(out, Objects.requireNonNullElse(event.from(), event.path()));
    } else if (event.kind() == Event.Kind.TAGGED) {
      Fields.writeText(out, String.join(",", event.tags()));
    }
  }

  private Event readEvent(Input in) {
    Event.Kind kind = Fields.readCoded(in, Event.Kind.values(), Event.Kind::code);
    FileType type = FileType.ofMode(in.readByte() << 12);
    long branch = Fields.readNumber(in);
    lastMicros += in.readVarLong(false);
    VaultPath path = readPath(in);
    VaultPath from = kind == Event.Kind.MOVED ? readPath(in) : null;
    String tags = kind == Event.Kind.TAGGED ? Fields.readText(in) : "";
    return new Event(
        branch,
        kind,
        Instant.EPOCH.plus(lastMicros, ChronoUnit.MICROS),
        type,
        path,
        from,
        tags.isEmpty() ? List.of() : List.of(tags.split(",", -1)));
  }

  /** Only what is below the folder that the two share is looked at, so depth costs nothing. */
  private void writePath(Output out, VaultPath path) {
    VaultPath folder = lastPath == null ? VaultPath.ROOT : path.sharedWith(lastPath);
    byte[] bytes = path.bytesBelow(folder);
    int mismatch = Arrays.mismatch(bytes, lastBelow(folder));
    int shared = mismatch < 0 ? bytes.length : mismatch;
    Fields.writeNumber(out, folder.length() + shared);
    Fields.writeBytes(out, Arrays.copyOfRange(bytes, shared, bytes.length));
    lastPath = path;
  }

  private VaultPath readPath(Input in) {
    long sharedBytes = Fields.readNumber(in);
    byte[] rest = Fields.readBytes(in);
    VaultPath folder = lastPath == null ? VaultPath.ROOT : lastPath.parent();
    while (!folder.isRoot() && folder.length() >= sharedBytes) {
      folder = folder.parent();
    }
    byte[] last = lastBelow(folder);
    int shared = (int) Math.min(sharedBytes - folder.length(), last.length);
    byte[] bytes = ByteBuffer.allocate(shared + rest.length).put(last, 0, shared).put(rest).array();
    lastPath = folder.follow(ByteText.decode(bytes));
    return lastPath;
  }

  private byte[] lastBelow(VaultPath folder) {
    return lastPath == null ? new byte[0] : lastPath.bytesBelow(folder);
  }
}
