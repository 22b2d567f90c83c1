package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.punctum.datasets.detector.array.Axis;

/** The names of a dataset's axes, from its NXdata group or from HDF5's own dimension labels. */
final class NexusAxes {
  private static final String UNNAMED = ".";

  private final Node group;
  private final List<String> names;

  /** Takes the group whose signal the frames are, and their dataset. */
  NexusAxes(Node group, Node frames, int rank) {
    this.group = group;
    List<String> stated =
        Stream.of(names(group, "axes"), names(frames, "axes"), names(frames, "DIMENSION_LABELS"))
            .filter(list -> !list.isEmpty())
            .findFirst()
            .orElse(List.of());
    names = new ArrayList<>(Collections.nCopies(rank, UNNAMED));
    for (int i = 0; i < stated.size() && stated.size() <= rank; i++) {
      // Only the indices can place a name in a list that is shorter than the rank.
      List<String> indices = Attributes.texts(group, stated.get(i) + "_indices");
      boolean placed =
          stated.size() < rank && indices.size() == 1 && indices.get(0).matches("\\d{1,2}");
      int axis = placed ? Integer.parseInt(indices.get(0)) : i;
      if (axis < rank) {
        names.set(axis, stated.get(i));
      }
    }
  }

  List<Axis> axes() {
    return names.stream().map(this::axis).toList();
  }

  /** Returns the field that gives the values along an axis of this name, if there is one. */
  Optional<Node> field(String name) {
    return names.contains(name) ? NexusMetadata.reachable(group, name) : Optional.empty();
  }

  /** Returns the labels along the axis "channel", or none if they cannot be read. */
  List<String> channels() {
    return field("channel").map(Attributes::stored).orElse(List.of());
  }

  /** Returns the number of the axis "channel", or -1. */
  int channelAxis() {
    return names.indexOf("channel");
  }

  private Axis axis(String name) {
    if (name.equals("channel") && channels().stream().anyMatch(c -> c.startsWith("threshold"))) {
      return new Axis(name, Axis.Kind.THRESHOLD);
    }
    return name.equals(UNNAMED) ? Axis.UNNAMED : Axis.named(name);
  }

  /** Older files hold the list in one string, with colons or commas between the names. */
  private static List<String> names(Node node, String attribute) {
    return Attributes.texts(node, attribute).stream()
        .flatMap(text -> Arrays.stream(text.replaceAll("[\\[\\]'\"]", "").split("[:,]", -1)))
        .map(String::strip)
        .toList();
  }
}
