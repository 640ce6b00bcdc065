package io.vaultfs.tree;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.content.Extent;
import io.vaultfs.content.ExtentFormat;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Times;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Storable;
import io.vaultfs.support.Fields;
import java.time.Instant;

/** Inodes as bytes. A byte of flags leaves out what most inodes lack. */
public final class InodeSerializer implements Serializer<Inode> {
  public static final InodeSerializer INSTANCE = new InodeSerializer();

  private static final int HAS_MODIFIED = 1;
  private static final int HAS_ACCESSED = 2;
  private static final int HAS_CONTENT = 4;
  private static final int HAS_SPECIAL = 8;
  private static final int HAS_XATTRS = 16;
  private static final int UNSAVED = 32;

  private InodeSerializer() {}

  @Override
  public int id() {
    return 5;
  }

  @Override
  public Storable contentOf(Inode inode) {
    return inode.content();
  }

  @Override
  public long extraBytes(Inode inode) {
    return (long) inode.xattrs().totalBytes() + inode.special().target().length();
  }

  @Override
  public void write(Output out, Inode inode) {
    Times times = inode.times();
    Inode.Special special = inode.special();
    int flags =
        (times.modified().equals(times.changed()) ? 0 : HAS_MODIFIED)
            | (times.accessed().equals(times.changed()) ? 0 : HAS_ACCESSED)
            | (inode.content().size() == 0 ? 0 : HAS_CONTENT)
            | (special.device() == 0 && special.target().isEmpty() ? 0 : HAS_SPECIAL)
            | (inode.xattrs().totalBytes() == 0 ? 0 : HAS_XATTRS)
            | (inode.historyRef().unsaved() ? UNSAVED : 0);
    out.writeByte(flags);
    out.writeByte(inode.type().bits() >> 12);
    writeAccess(out, inode.access());
    out.writeVarInt(inode.links(), true);
    Fields.writeNumber(out, inode.historyRef().id());
    Fields.writeTime(out, times.changed());
    if (has(flags, HAS_MODIFIED)) {
      Fields.writeTime(out, times.modified());
    }
    if (has(flags, HAS_ACCESSED)) {
      Fields.writeTime(out, times.accessed());
    }
    if (has(flags, HAS_CONTENT)) {
      ExtentFormat.writeRoot(out, inode.content());
    }
    if (has(flags, HAS_SPECIAL)) {
      Fields.writeNumber(out, special.device());
      Fields.writeBytes(out, ByteText.encode(special.target()));
    }
    if (has(flags, HAS_XATTRS)) {
      inode.xattrs().write(out);
    }
  }

  @Override
  public Inode read(Input in) {
    int flags = in.readByte();
    FileType type = FileType.ofMode(in.readByte() << 12);
    Access access = readAccess(in);
    int links = in.readVarInt(true);
    HistoryRef historyRef = new HistoryRef(Fields.readNumber(in), has(flags, UNSAVED));
    Instant changed = Fields.readTime(in);
    Instant modified = has(flags, HAS_MODIFIED) ? Fields.readTime(in) : changed;
    Instant accessed = has(flags, HAS_ACCESSED) ? Fields.readTime(in) : changed;
    Extent content = has(flags, HAS_CONTENT) ? ExtentFormat.readRoot(in) : Extent.Hole.EMPTY;
    Inode.Special special =
        has(flags, HAS_SPECIAL)
            ? new Inode.Special(Fields.readNumber(in), ByteText.decode(Fields.readBytes(in)))
            : Inode.Special.NONE;
    Xattrs xattrs = has(flags, HAS_XATTRS) ? Xattrs.read(in) : Xattrs.NONE;
    Times times = new Times(accessed, modified, changed);
    return new Inode(type, access, links, times, content, special, xattrs, historyRef);
  }

  public static void writeAccess(Output out, Access access) {
    out.writeVarInt(access.mode(), true);
    out.writeVarInt(access.uid(), true);
    out.writeVarInt(access.gid(), true);
  }

  public static Access readAccess(Input in) {
    return new Access(in.readVarInt(true), in.readVarInt(true), in.readVarInt(true));
  }

  private static boolean has(int flags, int flag) {
    return (flags & flag) != 0;
  }
}
