"""A nightly reconstruction on YARN, for Airflow 3."""

from datetime import datetime, timedelta

from airflow.providers.standard.operators.bash import BashOperator
from airflow.sdk import DAG

with DAG(
    dag_id="punctum_nightly",
    schedule="30 2 * * *",
    start_date=datetime(2027, 1, 1),
    # One run takes in everything that is new, so missed nights need no runs of their own.
    catchup=False,
    max_active_runs=1,
):
    BashOperator(
        task_id="reconstruct",
        bash_command=(
            "/opt/punctum/conf/submit-yarn.sh reconstruct"
            " --config /etc/punctum/nightly.properties"
            " --input hdfs:///archive/frames --output hdfs:///archive/result"
            " --summary hdfs:///archive/summaries/{{ ts_nodash }}.json"
            # Exit code 3 means published with something left out, which a retry cannot cure.
            " || test $? -eq 3"
        ),
        env={"PUNCTUM_JAR": "/opt/punctum/punctum-spark.jar"},
        append_env=True,
        # A retry goes on from the last batch that was committed.
        retries=2,
        retry_delay=timedelta(minutes=10),
    )
