package io.seedplex.kafka.records;

/**
 * How a campaign's recent runs ended, as it is stored and put on the status topic. A run is a job
 * that would publish a result, so dry runs and evaluations do not count.
 *
 * @param lastJob the run that ended last
 * @param failures how many runs have failed since one last succeeded
 */
public record CampaignRuns(Job lastJob, int failures) {}
