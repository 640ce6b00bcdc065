package io.vaultfs.history;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.content.Content;
import io.vaultfs.content.ExtentFormat;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Storable;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import io.vaultfs.tree.InodeSerializer;
import java.time.Instant;

/**
 * One saved content of a file. Versions form chains from new to old, and chains may share their old
 * end, so handing a history on costs nothing. A chain ends at 0 or at a version that has been
 * pruned.
 *
 * @param previous the id of the version before, which is always lower
 * @param number the place in the chain, from 1
 * @param author the inode that had this content
 * @param merged whether this version and those before it have been copied into another chain
 */
public record Version(
    long id,
    long previous,
    long number,
    Instant time,
    Ino author,
    Access access,
    Content content,
    boolean merged) {

  /** Keyed by id. Versions belong to no branch; inodes and former entries point into the chains. */
  public static final Table<Version> TABLE = Table.plain("versions", new VersionSerializer());

  public static Key key(long id) {
    return Key.EMPTY.number(id);
  }

  /** The same version with another before it. */
  public Version after(Version before) {
    return new Version(id, before.id, number, time, author, access, content, merged);
  }

  Version asMerged(long newId) {
    return new Version(newId, previous, number, time, author, access, content, true);
  }

  private static final class VersionSerializer implements Serializer<Version> {
    @Override
    public int id() {
      return 6;
    }

    @Override
    public Storable contentOf(Version version) {
      return version.content;
    }

    @Override
    public long extraBytes(Version version) {
      return version.content.storingCost();
    }

    @Override
    public void write(Output out, Version version) {
      Fields.writeNumber(out, version.id);
      Fields.writeNumber(out, version.previous);
      Fields.writeNumber(out, version.number);
      Fields.writeTime(out, version.time);
      Fields.writeNumber(out, version.author.value());
      InodeSerializer.writeAccess(out, version.access);
      ExtentFormat.writeRoot(out, version.content);
      out.writeBoolean(version.merged);
    }

    @Override
    public Version read(Input in) {
      long id = Fields.readNumber(in);
      long previous = Fields.readNumber(in);
      if (previous >= id) {
        throw VfsException.damaged("version " + id + " follows a later one");
      }
      return new Version(
          id,
          previous,
          Fields.readNumber(in),
          Fields.readTime(in),
          new Ino(Fields.readNumber(in)),
          InodeSerializer.readAccess(in),
          ExtentFormat.readRoot(in),
          in.readBoolean());
    }
  }
}
