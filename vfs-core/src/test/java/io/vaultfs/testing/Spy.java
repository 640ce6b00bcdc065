package io.vaultfs.testing;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.vault.VaultOptions;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Optional;
import java.util.function.Consumer;

/** Wraps the stores of a vault, so that a test sees each call first and can make it fail. */
public final class Spy {
  private volatile Consumer<String> listener = call -> {};

  /** Calls are named like {@code backend.commit}, {@code packs.delete} and {@code pack.sync}. */
  public void onCall(Consumer<String> newListener) {
    listener = newListener;
  }

  public void failOn(String failing, String message) {
    onCall(
        call -> {
          if (call.equals(failing)) {
            throw VfsException.io("cannot do " + call, new IOException(message));
          }
        });
  }

  public VaultOptions watching(VaultOptions options) {
    return options.withStores(
        backend -> wrap(StorageBackend.class, backend, "backend"),
        packs -> wrap(PackStore.class, packs, "packs"));
  }

  private <T> T wrap(Class<T> type, T real, String name) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {real instanceof SharedBackend ? SharedBackend.class : type},
            (proxy, method, arguments) -> {
              listener.accept(name + "." + method.getName());
              try {
                Object result = method.invoke(real, arguments);
                return result instanceof Optional<?> made
                    ? made.map(
                        pack -> wrap(PackStore.Writer.class, (PackStore.Writer) pack, "pack"))
                    : result;
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }
}
