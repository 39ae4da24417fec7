TESTS += tests/report/claims.sh tests/report/output.sh
EXTRA_DIST += tests/report/claims.sh tests/report/output.sh tests/report/records.jq
