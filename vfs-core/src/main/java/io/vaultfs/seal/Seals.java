package io.vaultfs.seal;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Difference;
import io.vaultfs.history.History;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Identity;
import io.vaultfs.store.Key;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveTree;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Makes and verifies the seals of a vault. */
public final class Seals {
  private final CoreServices core;
  private final Store store;
  private final LiveTree live;
  private final History history;

  public Seals(CoreServices core, OpenBranch main) {
    this.core = core;
    this.store = core.store();
    this.live = main.tree();
    this.history = main.history();
  }

  /** Oldest first. */
  public List<Seal> list() {
    return store.present().values(Seal.TABLE);
  }

  /** The seals whose trees have something at a path. */
  public List<Seal> covering(VaultPath path) {
    return list().stream()
        .filter(
            seal ->
                history
                    .snapshots()
                    .find(Name.of(seal.snapshot()))
                    .filter(pin -> live.asOf(pin.commit()).lookup(path) != null)
                    .isPresent())
        .toList();
  }

  /** Reads the whole tree as it is now, and signs it. Durable on return. */
  public Seal seal(DeviceKey device, Progress progress) {
    store.checkWritable();
    String key = device.ensure();
    Seal seal = history.exclusively(() -> sealPresent(device, key, progress));
    device.remember(vaultId(), seal);
    return seal;
  }

  private Seal sealPresent(DeviceKey device, String key, Progress progress) {

    List<Seal> chain = list();
    Optional<Seal> last = chain.stream().reduce((older, newer) -> newer);
    if (hasLostItsEnd(chain, device)) {
      throw new VfsException(
          Reason.NOT_PERMITTED,
          "the last seal that this device made is gone from the vault; see 'vaultfs verify'");
    }
    long number = last.map(Seal::number).orElse(0L) + 1;
    Name pin = Name.of(Seal.snapshotOf(number));
    if (history.snapshots().find(pin).isPresent()) {
      throw new VfsException(
          Reason.EXISTS, "the snapshot '" + pin + "' has the name that this seal needs; delete it");
    }
    store.sync();
    Instant time = store.now();
    Commit commit = history.timeline().latest().commit();
    MerkleTree tree = new MerkleTree(live.asOf(commit), new Digests(core.contents(), progress));
    tree.checkReadable();
    tree.nodes().forEach(this::keep);
    Hash previous = last.map(Seal::hash).orElse(Seal.NO_PREVIOUS);
    byte[] statement = new Seal(number, time, tree.root(), previous, key, "").statement();
    Seal seal = new Seal(number, time, tree.root(), previous, key, device.sign(statement));
    store.update(
        transaction -> {
          transaction.put(Seal.TABLE, Key.EMPTY.number(number), seal);
          Snapshots.put(transaction, new Snapshot(pin, commit, time));
          Receipts.settle(transaction);
        });
    store.sync();
    return seal;
  }

  private void keep(FolderNode node) {
    Key key = node.digest().key();
    long bytes = 2L * Hash.BYTES * node.entries().size();
    if (store.present().get(FolderNode.TABLE, key) == null) {
      core.space().require(bytes);
      store.update(
          transaction -> {
            transaction.hold(bytes);
            transaction.put(FolderNode.TABLE, key, node);
          });
    }
  }

  private long vaultId() {
    return Identity.ID.get(store.committed());
  }

  private boolean hasLostItsEnd(List<Seal> chain, DeviceKey device) {
    return device
        .remembered(vaultId())
        .filter(hash -> chain.stream().noneMatch(seal -> seal.hash().toString().equals(hash)))
        .isPresent();
  }

  /** {@code trusted} has the fingerprints of other devices' keys that may have signed. */
  public Verification verify(DeviceKey device, Set<String> trusted, Progress progress) {
    Set<String> signers = new HashSet<>(trusted);
    device.publicKey().map(DeviceKey::fingerprint).ifPresent(signers::add);
    return history.exclusively(
        () -> verifyAll(device, signers, new Digests(core.contents(), progress)));
  }

  private Verification verifyAll(DeviceKey device, Set<String> signers, Digests digests) {
    List<Seal> chain = list();
    List<Verification.Breach> breaches = new ArrayList<>();
    List<Long> released = new ArrayList<>();
    List<Difference> changes = List.of();
    Hash previous = Seal.NO_PREVIOUS;
    for (Seal seal : chain) {
      BiConsumer<@Nullable VaultPath, String> breach =
          (path, problem) -> breaches.add(new Verification.Breach(seal.number(), path, problem));
      if (!seal.previous().equals(previous)) {
        breach.accept(null, "does not follow the seal before it");
      }
      if (!DeviceKey.isSigned(seal)) {
        breach.accept(null, "has a wrong signature");
      } else if (!signers.contains(seal.signer())) {
        breach.accept(
            null, "is signed by another key; if that is yours, pass --trust " + seal.signer());
      }
      previous = seal.hash();
      boolean newest = seal.equals(chain.get(chain.size() - 1));
      Optional<Snapshot> pin = history.snapshots().find(Name.of(seal.snapshot()));
      if (pin.isPresent()) {
        new MerkleTree(live.asOf(pin.get().commit()), digests)
            .compare(seal.root(), store.present(), breach);
        changes =
            newest && breaches.isEmpty()
                ? history.diff(history.snapshot(seal.snapshot()), null)
                : changes;
      } else if (newest) {
        breach.accept(null, "has lost its snapshot '" + seal.snapshot() + "'");
      } else {
        released.add(seal.number());
      }
    }
    if (hasLostItsEnd(chain, device)) {
      breaches.add(
          new Verification.Breach(
              chain.size() + 1L,
              null,
              "or a later one was made on this device and is gone; to accept that, delete "
                  + device.noteOf(vaultId())));
    }
    return new Verification(breaches.isEmpty(), chain.size(), breaches, released, changes);
  }
}
