package org.punctum.datasets.detector.hdf5;

import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.hdf5.Links.Link;

/** A group or a dataset. A fault in it is reported with the name of the file that it lies in. */
final class Node {
  private static final int MAX_LINKS_IN_A_ROW = 16;

  /** What makes two paths lead to the same object. */
  record Identity(Path file, long address) {}

  final AddressSpace file;
  final ObjectHeader header;
  private final long address;
  private @Nullable SortedMap<String, Link> links;

  Node(AddressSpace file, long address) {
    this.file = file;
    this.address = address;
    this.header = file.source.guard(() -> new ObjectHeader(file, address));
  }

  Identity identity() {
    return new Identity(file.source.path(), address);
  }

  boolean isDataset() {
    return header.has(ObjectHeader.LAYOUT);
  }

  /** Returns the links by name, in numeric order. A dataset has none. */
  SortedMap<String, Link> links() {
    if (links == null) {
      links = file.source.guard(() -> Links.of(file, header));
    }
    return links;
  }

  String attribute(String name) {
    return file.source.guard(() -> Attributes.text(file, header, name));
  }

  /** Follows a path. Returns nothing if a name in it is absent, and fails if a link is broken. */
  Optional<Node> find(String path) {
    return find(path, 0);
  }

  /** Follows the link of a name that this group has. */
  Node child(String name) {
    return follow(Objects.requireNonNull(links().get(name)), 0);
  }

  private Optional<Node> find(String path, int depth) {
    Node node = path.startsWith("/") ? file.root() : this;
    for (String name : path.split("/", -1)) {
      if (!name.isEmpty() && !name.equals(".")) {
        Link link = node.links().get(name);
        if (link == null) {
          return Optional.empty();
        }
        node = node.follow(link, depth);
      }
    }
    return Optional.of(node);
  }

  private Node follow(Link link, int depth) {
    if (link instanceof Link.Hard hard) {
      return new Node(file, hard.address());
    }
    if (depth == MAX_LINKS_IN_A_ROW) {
      throw new PunctumException(file.source.name() + " has links that lead in a circle.");
    }
    Link.Symbolic symbolic = (Link.Symbolic) link;
    Node start =
        symbolic.file().equals(".")
            ? this
            : file.linked(LinkSearch.EXTERNAL_LINK, symbolic.file()).root();
    return start
        .find(symbolic.path(), depth + 1)
        .orElseThrow(() -> dangling(start, symbolic.path()));
  }

  /**
   * Returns the failure of a link from this object to a path that is absent in the target's file.
   */
  PunctumException dangling(Node target, String path) {
    return new PunctumException(
        "%s links to %s in %s, which has no such dataset."
            .formatted(file.source.name(), path, target.file.source.name()));
  }
}
