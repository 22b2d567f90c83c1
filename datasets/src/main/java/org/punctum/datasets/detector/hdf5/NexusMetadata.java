package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;

/**
 * The pixel masks, limits and exposure times that NeXus, CXI and Dectris files record in a
 * detector's group.
 */
final class NexusMetadata implements DetectorMetadata {
  private static final Pattern PIXEL_MASK = Pattern.compile("pixel_mask(_\\d+)?");

  /** NeXus keeps the upper sixteen bits for remarks that leave a pixel valid. */
  private static final long NEXUS_BAD_BITS = 0xFFFF;

  /** CXI's bit 12 says that a pixel is above the background. */
  private static final long CXI_BAD_BITS = 0xEFFF;

  private final Node root;
  private final String path;
  private final Node frames;
  private final SampleType type;
  private final long[] shape;
  private @Nullable Map<String, Node> groups;

  /** Takes the dataset or group of the frames, and the dataset that holds the first of them. */
  NexusMetadata(Node root, String path, Node frames, Dataset first) {
    this.root = root;
    this.path = path;
    this.frames = frames;
    this.type = first.type();
    this.shape = first.shape();
  }

  /** Returns the bits that mark a bad pixel in a mask of this name. */
  static long badBits(String name) {
    return PIXEL_MASK.matcher(name).matches() ? NEXUS_BAD_BITS : -1;
  }

  @Override
  public List<String> notes() {
    return frames.file.beingWritten
        ? List.of(
            "is still open for SWMR writing, or its writer died. Its last frames may be unfinished.")
        : List.of();
  }

  @Override
  public List<PixelMask> pixelMasks() {
    boolean cxi = root.links().containsKey("cxi_version") || path.startsWith("/entry_");
    for (Map.Entry<String, Node> group : groups().entrySet()) {
      List<PixelMask> masks = new ArrayList<>();
      for (String name : group.getValue().links().keySet()) {
        boolean nexus = PIXEL_MASK.matcher(name).matches();
        if (nexus || (cxi && name.equals("mask"))) {
          Dataset.of(group.getValue().child(name))
              .filter(mask -> Arrays.stream(mask.shape()).anyMatch(side -> side > 1))
              .map(mask -> Hdf5File.recording(group.getKey() + "/" + name, mask, NONE))
              .ifPresent(
                  mask -> masks.add(new PixelMask(mask, nexus ? NEXUS_BAD_BITS : CXI_BAD_BITS)));
        }
      }
      if (!masks.isEmpty()) {
        return masks;
      }
    }
    return List.of();
  }

  @Override
  public OptionalDouble saturation() {
    // Some writers put 0 or -1 for a limit that they do not know.
    return Stream.of("saturation_value", "countrate_correction_count_cutoff")
        .flatMapToDouble(name -> number(name, 0).stream())
        .filter(limit -> limit > 0)
        .findFirst();
  }

  @Override
  public OptionalDouble underload() {
    return number("underload_value", 0);
  }

  /**
   * An Eiger's readout depth is the image's only if no frames were summed, which would show in a
   * saturation above that depth. A value that the file calls valid, by giving it as the saturation,
   * is no marker.
   */
  @Override
  public OptionalInt gapDepth() {
    OptionalDouble image = number("bit_depth_image", 0);
    double readout = number("bit_depth_readout", 0).orElse(0);
    if (image.isPresent()) {
      return OptionalInt.of((int) image.getAsDouble());
    }
    if ((readout == 8 || readout == 16)
        && saturation().orElse(type.largest() - 1) < Math.pow(2, readout) - 1) {
      return OptionalInt.of((int) readout);
    }
    return OptionalInt.empty();
  }

  @Override
  public OptionalDouble exposure(long frame) {
    return number("count_time", frame);
  }

  /** Returns a field's value for a frame: its only value, or else the frame's own. */
  private OptionalDouble number(String name, long frame) {
    for (Node group : groups().values()) {
      Optional<StoredArray> field = group.find(name).flatMap(Dataset::of).map(Dataset::array);
      long count = field.map(array -> Box.volume(array.shape())).orElse(0L);
      if (count == 1 || frame < count) {
        return OptionalDouble.of(field.orElseThrow().valueAt(count == 1 ? 0 : frame));
      }
    }
    return OptionalDouble.empty();
  }

  /** Returns the groups to look in by their paths, the most authoritative first. */
  private Map<String, Node> groups() {
    if (groups == null) {
      String parent = frames.isDataset() ? path.substring(0, path.lastIndexOf('/')) : path;
      List<String> paths = new ArrayList<>();
      detector()
          .ifPresent(detector -> paths.addAll(List.of(detector, detector + "/detectorSpecific")));
      paths.add(parent);
      Map<String, Node> found = new LinkedHashMap<>();
      paths.forEach(group -> root.find(group).ifPresent(node -> found.put(group, node)));
      groups = found;
    }
    return groups;
  }

  /**
   * Returns the detector whose data these frames are, or else the only one that they could be of.
   */
  private Optional<String> detector() {
    List<String> possible = new ArrayList<>();
    String top = path.replaceFirst("^(/[^/]*).*", "$1");
    List<String> instruments = members(top, "instrument");
    for (String instrument :
        instruments.isEmpty() ? members("/entry", "instrument") : instruments) {
      for (String detector : members(instrument, "detector")) {
        Optional<Node> data = reachable(root.find(detector).orElseThrow(), "data");
        if (data.filter(node -> node.identity().equals(frames.identity())).isPresent()) {
          return Optional.of(detector);
        }
        if (data.flatMap(Dataset::of).filter(other -> !hasShapeOfFrames(other)).isEmpty()) {
          possible.add(detector);
        }
      }
    }
    String namesake = path.replaceFirst("^/[^/]*(/[^/]*).*", "$1");
    return possible.stream()
        .filter(detector -> possible.size() == 1 || detector.endsWith(namesake))
        .findFirst();
  }

  private boolean hasShapeOfFrames(Dataset other) {
    long[] theirs = other.shape();
    return Arrays.equals(
        theirs,
        Math.max(0, theirs.length - 2),
        theirs.length,
        shape,
        Math.max(0, shape.length - 2),
        shape.length);
  }

  /** Returns the paths of a group's members that are of a kind, by NeXus class or by name. */
  private List<String> members(String group, String kind) {
    Node node = reachable(root, group).orElse(null);
    return node == null
        ? List.of()
        : node.links().keySet().stream()
            .filter(
                name ->
                    reachable(node, name)
                        .filter(member -> !member.isDataset())
                        .filter(
                            member ->
                                name.matches(kind + "(_?\\d+)?")
                                    || member.attribute("NX_class").equals("NX" + kind))
                        .isPresent())
            .map(name -> group + "/" + name)
            .toList();
  }

  /** Broken links to other instruments are common, and no concern of these frames. */
  private static Optional<Node> reachable(Node group, String path) {
    try {
      return group.find(path);
    } catch (PunctumException e) {
      return Optional.empty();
    }
  }
}
