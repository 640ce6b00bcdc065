package io.vaultfs.views;

import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Moment;
import io.vaultfs.text.TimeText;
import io.vaultfs.tree.Inode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** {@code .vault/at}. Any time can be entered; the last state of each hour is listed. */
record TimesFolder() implements Node {
  @Override
  public Inode inode(ViewContext context) {
    return context.publicFolder();
  }

  @Override
  public Optional<Node> child(ViewContext context, Name name) {
    Instant time;
    try {
      time = TimeText.parse(name.toString(), context.store.now(), context.zone);
    } catch (VfsException e) {
      return Optional.empty();
    }
    return context.history.timeline().at(time).map(at -> new PastRoot(this, name, at.commit()));
  }

  @Override
  public Map<Name, Node> children(ViewContext context) {
    Map<Instant, Instant> lastOfHour = new HashMap<>();
    for (Moment moment : context.history.timeline().all()) {
      lastOfHour.put(moment.time().truncatedTo(ChronoUnit.HOURS), moment.time());
    }
    Map<Name, Node> children = new HashMap<>();
    for (Instant time : lastOfHour.values()) {
      // Names have whole seconds, so the next one is the first that includes the state.
      Name name = Name.of(TimeText.formatForName(time.plusSeconds(1), context.zone));
      child(context, name).ifPresent(child -> children.put(name, child));
    }
    return children;
  }

  @Override
  public Node parent() {
    return new TopFolder();
  }
}
