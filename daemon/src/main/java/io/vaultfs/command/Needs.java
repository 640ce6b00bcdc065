package io.vaultfs.command;

import io.vaultfs.vault.VaultFolder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a {@link VaultCommand} declares before it runs. By default it reads, and has no paths. */
public final class Needs {
  final List<String> paths = new ArrayList<>();
  final Map<String, Supplier<String>> hostPaths = new HashMap<>();
  boolean writes;
  boolean followsLinks;
  boolean plainPaths;
  boolean keepsAnswer = true;
  @Nullable Predicate<VaultFolder> writesTo;
  @Nullable String vault;

  /** An argument that only tells which vault is meant. */
  @Nullable String place;

  Needs(@Nullable String vault) {
    this.vault = vault;
  }

  /** If it does not write, an unmounted vault is opened read-only and no receipt is kept. */
  public Needs writing(boolean value) {
    writes = value;
    return this;
  }

  /** Opens these vaults for writing even if it changes no record. */
  public Needs writingTo(Predicate<VaultFolder> vaults) {
    writesTo = vaults;
    return this;
  }

  /** Adds arguments that are paths in the vault. Null is an argument that was left out. */
  public Needs paths(@Nullable String... arguments) {
    for (String argument : arguments) {
      if (argument != null) {
        paths.add(argument);
      }
    }
    return this;
  }

  /** A symbolic link in a mount stands for the file that it leads to. */
  public Needs followingLinks() {
    followsLinks = true;
    return this;
  }

  /** Refuses a path that is not plainly the name of one file or folder. */
  public Needs plainPaths() {
    plainPaths = true;
    return this;
  }

  /** Adds a path outside the vault, which is asked for only in the user's process. */
  public Needs hostPath(String name, Supplier<String> argument) {
    hostPaths.put(name, argument);
    return this;
  }

  /** An argument names the vault's folder, as {@code --vault} does. */
  public Needs vault(String argument) {
    vault = argument;
    return this;
  }

  /** If it does not keep the answer, a request's receipt holds its status alone. */
  public Needs keepingAnswer(boolean value) {
    keepsAnswer = value;
    return this;
  }
}
