package org.punctum.datasets.detector.array;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file that holds one array, which needs no name. */
public record SingleArrayFile(String format, Recording recording) implements ArrayFile {
  @Override
  public List<Listing> contents() {
    return List.of(Listing.of(recording));
  }

  @Override
  public Recording open(@Nullable String dataset, Role role) {
    if (dataset != null) {
      throw FileFault.that(
          "has no dataset " + dataset + ": it holds just one array, so name none.");
    }
    return recording;
  }
}
