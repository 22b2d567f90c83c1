package org.punctum.datasets.detector.hdf5;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.hdf5.Links.Link;

/** Lists every array of numbers that a file's links lead to, with the shortest paths first. */
final class DatasetListing {
  /** A dataset by one of its paths, and the group in which that path ends. */
  record Item(String path, Node group, Dataset dataset) {
    String name() {
      return path.substring(path.lastIndexOf('/') + 1);
    }

    Listing listing() {
      return new Listing(path, dataset.shape(), dataset.type().dtype(), null);
    }
  }

  /** A link that cannot be followed. */
  record Broken(String path, boolean symbolic, PunctumException failure) {}

  private record Group(String path, Node node) {}

  final List<Item> items = new ArrayList<>();
  final List<Broken> broken = new ArrayList<>();
  final Set<Path> linkedFiles = new HashSet<>();

  DatasetListing(Node root) {
    Set<Node.Identity> seen = new HashSet<>(Set.of(root.identity()));
    Deque<Group> pending = new ArrayDeque<>(List.of(new Group("", root)));
    while (!pending.isEmpty()) {
      Group group = pending.remove();
      for (Map.Entry<String, Link> link : group.node().links().entrySet()) {
        String path = group.path() + "/" + link.getKey();
        if (link.getValue() instanceof Link.Symbolic symbolic) {
          addLinked(group.node(), LinkSearch.EXTERNAL_LINK, symbolic.file());
        }
        try {
          Node child = group.node().child(link.getKey());
          Dataset.of(child).ifPresent(dataset -> add(new Item(path, group.node(), dataset)));
          if (!child.links().isEmpty() && seen.add(child.identity())) {
            pending.add(new Group(path, child));
          }
        } catch (PunctumException e) {
          broken.add(new Broken(path, link.getValue() instanceof Link.Symbolic, e));
        }
      }
    }
  }

  private void add(Item item) {
    Node node = item.dataset().node();
    for (VirtualMapping mapping : item.dataset().mappings()) {
      addLinked(node, LinkSearch.VIRTUAL_SOURCE, mapping.block(0).file());
      boolean numbered =
          mapping.isSeries() && !mapping.block(0).file().equals(mapping.block(1).file());
      for (long block = 1;
          numbered
              && node.file
                  .findLinked(LinkSearch.VIRTUAL_SOURCE, mapping.block(block).file())
                  .isPresent();
          block++) {
        addLinked(node, LinkSearch.VIRTUAL_SOURCE, mapping.block(block).file());
      }
    }
    item.dataset()
        .externalStorage()
        .ifPresent(
            storage ->
                storage.fileNames().forEach(name -> addLinked(node, LinkSearch.RAW_STORAGE, name)));
    items.add(item);
  }

  private void addLinked(Node from, LinkSearch search, String name) {
    if (!name.equals(".")) {
      from.file.findBytes(search, name).ifPresent(file -> linkedFiles.add(file.path()));
    }
  }
}
