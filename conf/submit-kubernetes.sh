#!/bin/sh
# Runs a punctum command on Kubernetes:
#   K8S_API=https://k8s.example.org:6443 SPARK_IMAGE=registry.example.org/spark-punctum:0.1.0 \
#     conf/submit-kubernetes.sh reconstruct --input s3a://archive/frames \
#     --output s3a://archive/result --incremental --summary s3a://archive/summary.json
#
# The image is one of Spark's with Java 17 or later, plus hadoop-aws and Punctum's jar at the path
# below. spark-submit does not pass on the driver's exit code here, so read the summary.
exec spark-submit \
  --master "k8s://${K8S_API:?set it to the address of the API server}" \
  --deploy-mode cluster \
  --class org.punctum.job.cli.Main \
  --properties-file "$(dirname "$0")/cluster.properties" \
  --conf spark.kubernetes.container.image="${SPARK_IMAGE:?set it to the image}" \
  --conf spark.kubernetes.authenticate.driver.serviceAccountName=spark \
  local:///opt/punctum/punctum-spark.jar "$@"
