#!/bin/sh
# Runs a punctum command on YARN:
#   PUNCTUM_JAR=punctum-0.1.0-spark.jar conf/submit-yarn.sh reconstruct \
#     --input hdfs:///archive/frames --output hdfs:///archive/result --incremental
#
# In client mode Punctum's exit code and messages reach the caller. In cluster mode YARN takes
# any exit code but 0 for a failure, so add --allow-rejects there if rejected signals are normal.
exec spark-submit \
  --master yarn \
  --deploy-mode client \
  --properties-file "$(dirname "$0")/cluster.properties" \
  "${PUNCTUM_JAR:?set it to the jar for spark-submit}" "$@"
