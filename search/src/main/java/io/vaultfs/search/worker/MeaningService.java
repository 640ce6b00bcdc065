package io.vaultfs.search.worker;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.meaning.Meanings;
import io.vaultfs.search.meaning.Neighbour;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The child's half of {@link MeaningCalls}. Nothing of it is loaded until the first such request.
 */
final class MeaningService {
  private final Path folder;
  private volatile @Nullable Meanings meanings;

  MeaningService(Path folder) {
    this.folder = folder;
  }

  void answer(Message request, Input in, Output out) throws IOException {
    switch (request.type()) {
      case LOAD_MODEL -> load(in, out);
      case EMBED ->
          out.writeLong(
              loaded().put(in.readLong(), in.readLong(), WorkerService.text(in, request.body())));
      case COMMIT_VECTORS -> {
        loaded().commit(in.readLong(), in.readLong());
        out.writeLong(loaded().passages());
      }
      case NEAREST -> {
        List<Neighbour> found =
            loaded()
                .nearest(
                    in.readString(),
                    in.readLong(),
                    Wire.readAmong(in),
                    in.readInt(),
                    in.readBoolean());
        Wire.writeList(out, found, Wire::writeNeighbour);
      }
      default -> throw new IllegalArgumentException(request.type() + " is no request");
    }
  }

  private Meanings loaded() {
    return requireNonNull(meanings);
  }

  /** A model that will not load is the user's to mend, and no fault of the index. */
  private void load(Input in, Output out) throws IOException {
    Meanings opened;
    try {
      opened = new Meanings(folder, in.readString());
    } catch (VfsException e) {
      out.writeString(e.getMessage());
      out.writeString("");
      out.writeBoolean(false);
      return;
    }
    meanings = opened;
    out.writeString("");
    out.writeString(opened.model());
    out.writeBoolean(opened.keepIfAt(in.readLong()));
  }
}
