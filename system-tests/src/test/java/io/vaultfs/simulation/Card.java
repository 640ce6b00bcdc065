package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.Connector;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.testing.Drive;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A camera's card, as a source at {@code card://MACHINE}. It has folders of photos. */
public final class Card {
  /** A folder on which another disk is mounted. */
  static final String MOUNT_POINT = "/disk";

  private final NavigableMap<String, Item> items = new TreeMap<>();

  /** What was deleted or replaced by hand, which a sync may therefore follow. */
  private final Set<Bytes> givenUp = new HashSet<>();

  private final Set<String> everHad = new HashSet<>();
  private final Set<Bytes> everHeld = new HashSet<>();

  private int lastNumber;
  boolean pluggedIn = true;
  boolean diskMounted = true;

  /** A file of the card as it was at some time. */
  record Photo(String path, Bytes bytes) {}

  /** A folder has no bytes. */
  private record Item(int identity, int revision, @Nullable Bytes bytes) {}

  Card() {
    format();
  }

  private Item newItem(@Nullable Bytes bytes) {
    lastNumber++;
    return new Item(lastNumber, lastNumber, bytes);
  }

  void format() {
    items.clear();
    items.put("/", newItem(null));
  }

  /** Puts the same files on another card. */
  void copyToNewCard() {
    items.replaceAll((path, item) -> newItem(item.bytes));
  }

  void makeFolder(String path) {
    items.computeIfAbsent(path, any -> newItem(null));
  }

  void put(String path, Bytes bytes) {
    Item old = items.get(path);
    delete(path);
    everHad.add(path);
    everHeld.add(bytes);
    Item made = newItem(bytes);
    makeFolder(Paths.parent(path));
    items.put(path, old == null ? made : new Item(old.identity, made.revision, bytes));
  }

  void rename(String from, String to) {
    Item item =
        items.containsKey(to) || isVisible(from) != isVisible(to) ? null : items.remove(from);
    if (item != null) {
      // Once the other disk is unmounted, a move to it looks like any deletion.
      if (item.bytes != null && Paths.isWithin(to, MOUNT_POINT)) {
        givenUp.add(item.bytes);
      }
      everHad.add(to);
      makeFolder(Paths.parent(to));
      items.put(to, item);
    }
  }

  void delete(String path) {
    Item item = items.remove(path);
    if (item != null && item.bytes != null) {
      givenUp.add(item.bytes);
    }
  }

  boolean gaveUp(Bytes bytes) {
    return givenUp.contains(bytes);
  }

  boolean hasHad(Bytes bytes) {
    return everHeld.contains(bytes);
  }

  boolean hasHad(String path) {
    return everHad.contains(path);
  }

  /** Those that can be seen now. */
  List<Photo> photos() {
    List<Photo> photos = new ArrayList<>();
    items.forEach(
        (path, item) -> {
          if (item.bytes != null && isVisible(path)) {
            photos.add(new Photo(path, item.bytes));
          }
        });
    return photos;
  }

  private boolean isVisible(String path) {
    return diskMounted || !Paths.isWithin(path, MOUNT_POINT);
  }

  private SourceEntry entry(String path) {
    if (!pluggedIn) {
      throw new VfsException(Reason.NOT_FOUND, "the card is not plugged in");
    }
    Item item = requireNonNull(items.get(path));
    return new SourceEntry(
        VaultPath.parse(path),
        item.bytes == null
            ? NewFile.directory(Drive.ACCESS.withMode(0755))
            : NewFile.file(Drive.ACCESS),
        item.bytes == null ? 0 : item.bytes.size(),
        Times.all(Instant.EPOCH.plusSeconds(item.revision)),
        Integer.toString(item.identity),
        Integer.toString(item.revision),
        path.equals("/") || path.equals(MOUNT_POINT));
  }

  /** For {@link java.util.ServiceLoader}. */
  public static final class Reader implements Connector {
    @Override
    public String scheme() {
      return "card";
    }

    @Override
    public SourceReader open(String address, Path vault) {
      Card card = Machine.of(address).card;
      return new SourceReader() {
        @Override
        public SourceEntry root() {
          return card.entry("/");
        }

        @Override
        public List<SourceEntry> list(
            SourceEntry folder, BiConsumer<VaultPath, VfsException> onFailure) {
          return card.items.tailMap("/", false).keySet().stream()
              .filter(path -> Paths.parent(path).equals(folder.path().toString()))
              .filter(card::isVisible)
              .map(card::entry)
              .toList();
        }

        @Override
        public Map<String, String> xattrs(SourceEntry entry) {
          return Map.of();
        }

        @Override
        public void read(SourceEntry file, DataSink sink) {
          Item item = requireNonNull(card.items.get(file.path().toString()));
          sink.accept(0, requireNonNull(item.bytes).toArray());
        }
      };
    }
  }
}
