package io.vaultfs.source;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import io.vaultfs.tree.Xattrs;
import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * A line of a source's manifest: what a path was when it was last brought in, and where it went.
 *
 * @param number tells it from the source's other lines, and stays with it through renames
 * @param hash of a file's data, with the offset of each part after a hole
 * @param xattrs those that came from the source, as against those that were set in the vault
 */
public record ManifestLine(
    long number,
    VaultPath path,
    FileType type,
    long size,
    Instant modified,
    Stamp stamp,
    Hash hash,
    Xattrs xattrs,
    Link link,
    Ino ino) {
  /** Source, number. */
  public static final Table<ManifestLine> TABLE =
      Table.plain("manifests", Serializer.of(15, ManifestLine::write, ManifestLine::read));

  /**
   * The lines whose files stay although the source has lost them, with the number of the line of
   * the folder that looked wiped, replaced or unplugged. Source, number.
   */
  public static final Table<Long> HELD = Table.plain("held", Serializer.NUMBER);

  static final Hash NO_HASH = new Hash(0, 0, 0, 0);

  /** See {@link SourceEntry}. */
  public record Stamp(String identity, String revision, boolean mountPoint) {}

  static ManifestLine of(
      long number, SourceEntry entry, Hash hash, Xattrs xattrs, Link link, Ino ino) {
    return new ManifestLine(
        number,
        entry.path(),
        entry.file().type(),
        entry.size(),
        entry.times().modified(),
        new Stamp(entry.identity(), entry.revision(), entry.mountPoint()),
        hash,
        xattrs,
        link,
        ino);
  }

  ManifestLine at(Link other, Ino there) {
    return new ManifestLine(number, path, type, size, modified, stamp, hash, xattrs, other, there);
  }

  /** For a file that a sync has given other bytes under another of its names. */
  ManifestLine holding(long newSize, Hash newHash) {
    return new ManifestLine(
            number, path, type, newSize, modified, stamp, newHash, xattrs, link, ino)
        .unsure();
  }

  /** For what has not been brought in whole yet. */
  ManifestLine unsure() {
    return new ManifestLine(
        number,
        path,
        type,
        size,
        modified,
        new Stamp(stamp.identity, "", stamp.mountPoint),
        hash,
        xattrs,
        link,
        ino);
  }

  Key key(Source source) {
    return Key.EMPTY.number(source.id()).number(number);
  }

  boolean hasSizeAndTimeOf(SourceEntry entry) {
    return size == entry.size() && modified.equals(entry.times().modified());
  }

  /** Whether nothing at all has happened to it. */
  boolean isStill(SourceEntry entry) {
    return hasSizeAndTimeOf(entry)
        && stamp.identity.equals(entry.identity())
        && !stamp.revision.isEmpty()
        && stamp.revision.equals(entry.revision())
        && path.equals(entry.path());
  }

  private static void write(Output out, ManifestLine line) {
    Fields.writeNumber(out, line.number);
    Fields.writeText(out, line.path.toString());
    out.writeByte(line.type.bits() >> 12);
    Fields.writeNumber(out, line.size);
    Fields.writeTime(out, line.modified);
    Fields.writeText(out, line.stamp.identity);
    Fields.writeText(out, line.stamp.revision);
    out.writeBoolean(line.stamp.mountPoint);
    out.writeBytes(line.hash.bytes());
    line.xattrs.write(out);
    Fields.writeNumber(out, line.link.directory().value());
    Fields.writeBytes(out, line.link.name().bytes());
    Fields.writeNumber(out, line.ino.value());
  }

  private static ManifestLine read(Input in) {
    return new ManifestLine(
        Fields.readNumber(in),
        VaultPath.parse(Fields.readText(in)),
        FileType.ofMode(in.readByte() << 12),
        Fields.readNumber(in),
        Fields.readTime(in),
        new Stamp(Fields.readText(in), Fields.readText(in), in.readBoolean()),
        Hash.read(ByteBuffer.wrap(in.readBytes(Hash.BYTES))),
        Xattrs.read(in),
        new Link(new Ino(Fields.readNumber(in)), Name.of(Fields.readBytes(in))),
        new Ino(Fields.readNumber(in)));
  }
}
