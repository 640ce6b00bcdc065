package io.vaultfs.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Reuses things that are costly to make. Unlike a thread local, it is bounded and can be closed.
 */
public final class Pool<T> implements AutoCloseable {
  private final Deque<T> idle = new ArrayDeque<>();
  private final int maxIdle;
  private final Supplier<T> factory;
  private final Consumer<T> disposer;

  public Pool(int maxIdle, Supplier<T> factory, Consumer<T> disposer) {
    this.maxIdle = maxIdle;
    this.factory = factory;
    this.disposer = disposer;
  }

  public T take() {
    T item;
    synchronized (this) {
      item = idle.pollFirst();
    }
    return item != null ? item : factory.get();
  }

  public void give(T item) {
    synchronized (this) {
      if (idle.size() < maxIdle) {
        idle.addFirst(item);
        return;
      }
    }
    disposer.accept(item);
  }

  /** Disposes of what is idle. */
  @Override
  public synchronized void close() {
    idle.forEach(disposer);
    idle.clear();
  }
}
