package io.vaultfs.source;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.support.Fields;
import org.jspecify.annotations.Nullable;

/**
 * An outside folder, and the folder of the vault that it is brought into.
 *
 * @param job the last sync, if there has been one
 */
public record Source(long id, Name name, String address, VaultPath folder, @Nullable SyncJob job) {
  /** Keyed by name. */
  public static final Table<Source> TABLE =
      Table.plain("sources", Serializer.of(14, Source::write, Source::read));

  static Key key(Name name) {
    return Key.EMPTY.text(name.bytes());
  }

  /** Drops the errors of every source's last job, since they have the names of files. */
  public static void forgetErrors(Transaction transaction) {
    for (Source source : transaction.values(TABLE)) {
      if (source.job != null && !source.job.errors().isEmpty()) {
        transaction.put(TABLE, key(source.name), source.withJob(source.job.withoutErrors()));
      }
    }
  }

  Source withJob(SyncJob other) {
    return new Source(id, name, address, folder, other);
  }

  private static void write(Output out, Source source) {
    Fields.writeNumber(out, source.id);
    Fields.writeBytes(out, source.name.bytes());
    Fields.writeText(out, source.address);
    Fields.writeText(out, source.folder.toString());
    out.writeBoolean(source.job != null);
    if (source.job != null) {
      source.job.write(out);
    }
  }

  private static Source read(Input in) {
    return new Source(
        Fields.readNumber(in),
        Name.of(Fields.readBytes(in)),
        Fields.readText(in),
        VaultPath.parse(Fields.readText(in)),
        in.readBoolean() ? SyncJob.read(in) : null);
  }
}
