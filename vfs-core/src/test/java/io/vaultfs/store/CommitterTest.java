package io.vaultfs.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The order of a commit. */
class CommitterTest {
  private final List<String> calls = new ArrayList<>();

  private final Table<Storable> files =
      Table.plain(
          "files",
          new Serializer<>() {
            @Override
            public int id() {
              return 1;
            }

            @Override
            public Storable contentOf(Storable value) {
              return value;
            }

            @Override
            public void write(Output out, Storable value) {
              calls.add("encode");
            }

            @Override
            public Storable read(Input in) {
              throw new UnsupportedOperationException();
            }
          });

  private final PackSync packs =
      new PackSync() {
        @Override
        public void syncPacks() {
          calls.add("sync");
        }

        @Override
        public void contribute(Batch batch, Mutations out) {
          calls.add("index");
        }

        @Override
        public void committed() {
          calls.add("committed");
        }
      };

  private boolean commitTwoFiles(boolean accepted) {
    Storable content =
        new Storable() {
          @Override
          public Storable stored() {
            calls.add("store");
            return this;
          }
        };
    Batch batch = new Batch(new Commit(1));
    batch.changesToWrite(files).put(Key.EMPTY.number(1), Optional.of(content));
    batch.changesToWrite(files).put(Key.EMPTY.number(2), Optional.of(content));
    return new Committer(packs, List.of())
        .commit(batch, true, mutations -> calls.add("commit") && accepted);
  }

  @Test
  void allContentIsStoredAndSyncedBeforeAnyRecordIsEncoded() {
    assertThat(commitTwoFiles(true)).isTrue();
    assertThat(calls)
        .containsExactly(
            "store", "store", "sync", "encode", "encode", "index", "commit", "committed");
  }

  @Test
  void stepsAreNotToldOfRefusedCommit() {
    assertThat(commitTwoFiles(false)).isFalse();
    assertThat(calls).endsWith("commit");
  }
}
