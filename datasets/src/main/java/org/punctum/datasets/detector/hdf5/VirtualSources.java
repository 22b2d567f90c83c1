package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.StoredArray;

/**
 * The sources of a virtual dataset, each opened when first needed. HDF5 reads a missing source as
 * the fill value; here it is an error.
 */
final class VirtualSources {
  private static final int MAX_NESTING = 8;

  private final Node owner;
  private final int nesting;
  private final Map<List<String>, StoredArray> opened = new HashMap<>();

  VirtualSources(Node owner, int nesting) {
    FileFault.check(nesting < MAX_NESTING, "a virtual dataset is its own source");
    this.owner = owner;
    this.nesting = nesting;
  }

  /** Returns the mappings with every endless one cut to the sources that exist. */
  List<VirtualMapping> resolve(List<VirtualMapping> stated) {
    List<VirtualMapping> resolved = new ArrayList<>();
    for (VirtualMapping mapping : stated) {
      VirtualMapping first = mapping.block(0);
      if (mapping.isSeries()) {
        resolved.addAll(series(mapping));
      } else {
        resolved.add(
            first.target().endlessAxis() < 0 ? first : first.limitedTo(array(first).shape()));
      }
    }
    return resolved;
  }

  StoredArray array(VirtualMapping mapping) {
    return opened.computeIfAbsent(
        List.of(mapping.file(), mapping.dataset()),
        key -> {
          Node root = owner.file.linked(LinkSearch.VIRTUAL_SOURCE, mapping.file()).root();
          return root.find(mapping.dataset())
              .flatMap(Dataset::of)
              .orElseThrow(() -> owner.dangling(root, mapping.dataset()))
              .array(nesting + 1);
        });
  }

  /** Returns the elements that a mapping takes from its source, which must hold them all. */
  Hyperslab selection(VirtualMapping mapping) {
    long[] shape = array(mapping).shape();
    Hyperslab selection = mapping.source().in(shape);
    if (!selection.fits(shape) || selection.size() != mapping.target().size()) {
      throw FileFault.corrupt(
          "maps more, or other, values than %s in %s holds (%s). Wait until that file is complete."
              .formatted(mapping.dataset(), mapping.file(), Box.show(shape)));
    }
    return selection;
  }

  /** A series ends at its first absent block, unless the next one is there: that is a hole. */
  private List<VirtualMapping> series(VirtualMapping mapping) {
    FileFault.check(
        (mapping.file() + mapping.dataset()).replace("%%", "").contains("%b"),
        "a series has no numbers");
    List<VirtualMapping> blocks = new ArrayList<>();
    do {
      VirtualMapping block = mapping.block(blocks.size());
      array(block);
      blocks.add(block);
    } while (exists(mapping.block(blocks.size())) || exists(mapping.block(blocks.size() + 1L)));
    return blocks;
  }

  private boolean exists(VirtualMapping block) {
    return owner
        .file
        .findLinked(LinkSearch.VIRTUAL_SOURCE, block.file())
        .flatMap(file -> file.root().find(block.dataset()))
        .isPresent();
  }
}
