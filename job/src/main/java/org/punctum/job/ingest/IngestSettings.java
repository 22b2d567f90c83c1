package org.punctum.job.ingest;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.MaskSet;
import org.punctum.datasets.detector.FrameLayout;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.correction.ArrayName;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.datasets.detector.correction.Crop;
import org.punctum.datasets.detector.correction.ExposureCorrection;
import org.punctum.datasets.text.Plural;

/**
 * What to ingest, and how.
 *
 * @param inputs files, folders and globs
 * @param masksAssumed whether the input may say how many masks there are, in place of {@code masks}
 * @param calibration the files, folders or globs of the dark, the flat and the pixel mask
 * @param mayWait whether frames that do not yet make a whole signal may wait for a later run
 * @param skipCorrupt whether to go on without the files that are damaged or incomplete
 */
public record IngestSettings(
    List<Path> inputs,
    @Nullable String dataset,
    int masks,
    boolean masksAssumed,
    Grouping grouping,
    Corrections corrections,
    Map<Role, ArrayName> calibration,
    boolean mayWait,
    boolean skipCorrupt) {
  /** The paper's number of masks, which is taken unless something says otherwise. */
  public static final int USUAL_MASKS = 4;

  public IngestSettings {
    if (masks < 1 || masks > MaskSet.MAX_COUNT) {
      throw new UsageException("--masks must be from 1 to " + MaskSet.MAX_COUNT + ".");
    }
    int exposures = corrections.exposure().perMask().size();
    if (exposures != 0 && exposures != masks) {
      throw new UsageException(
          "--exposure has %s, but there are %s. Give one for each mask, or name a dataset."
              .formatted(Plural.of(exposures, "value"), Plural.of(masks, "mask")));
    }
  }

  IngestSettings withMasks(int count) {
    return new IngestSettings(
        inputs, dataset, count, false, grouping, corrections, calibration, mayWait, skipCorrupt);
  }

  /** Returns whatever decides the table's values, by option name. Defaults are left out. */
  public Map<String, String> describe() {
    Map<String, String> settings = new TreeMap<>(grouping.describe());
    ExposureCorrection exposure = corrections.exposure();
    settings.put("masks", Integer.toString(masks));
    calibration.forEach((role, name) -> settings.put(role.toString(), name.toString()));
    putUnless(null, settings, "dataset", dataset);
    putUnless(FrameLayout.IMAGES, settings, "layout", corrections.layout());
    putUnless(Crop.NONE, settings, "roi", corrections.crop());
    putUnless(null, settings, "saturation", corrections.validity().saturation());
    putUnless(null, settings, "gap-values", corrections.validity().gapValues());
    putUnless(false, settings, "ignore-gamma", corrections.validity().ignoreGamma());
    corrections.ignored().forEach(role -> settings.put("own-" + role, "false"));
    putUnless(List.of(), settings, "exposure", exposure.fromHeader() ? "auto" : exposure.perMask());
    putUnless(List.of(), settings, "divided-by", exposure.datasets());
    return settings;
  }

  private static void putUnless(
      @Nullable Object usual, Map<String, String> settings, String key, @Nullable Object value) {
    if (!Objects.equals(usual, value)) {
      settings.put(key, String.valueOf(value));
    }
  }
}
