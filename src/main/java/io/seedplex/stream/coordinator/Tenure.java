package io.seedplex.stream.coordinator;

import io.seedplex.events.Json;
import io.seedplex.kafka.wire.Action;
import io.seedplex.kafka.wire.Job;
import io.seedplex.kafka.wire.Message;
import io.seedplex.kafka.wire.Parcel;
import io.seedplex.kafka.wire.Receipt;
import io.seedplex.kafka.wire.Refusal;
import io.seedplex.kafka.wire.StatusKey;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.util.HashSet;
import java.util.Set;

/**
 * The coordinator's parts, from when it gets its task until it loses it, and the way between them.
 */
final class Tenure implements AutoCloseable {
  private final Desk desk;
  private final Parcel.Assembler inbox = new Parcel.Assembler();
  private final Graph graph;
  private final Jobs jobs;
  private final Results results;
  private final Campaigns campaigns;
  private final Ingestion ingestion;
  private final Runner runner;
  private final CatchUps catchUps;

  Tenure(Desk desk, InputProbe probe, int workPartitions) {
    this.desk = desk;
    Layers layers = new Layers(desk, workPartitions);
    IdentityTables identities = new IdentityTables(desk);
    Erasures erasures = new Erasures(desk.ledger(), layers, identities);
    Coverage coverage = new Coverage(desk.ledger());
    graph = new Graph(layers, identities, erasures, coverage);
    results = new Results(desk, erasures);
    jobs = new Jobs(desk, results, erasures);
    campaigns = new Campaigns(desk, jobs, erasures);
    erasures.onScrub(results::scrub);
    erasures.onScrub(jobs::scrub);
    erasures.onScrub(campaigns::scrub);
    ingestion = new Ingestion(desk, graph, command -> submit(Job.Kind.RECOMPUTE, command));
    Barrier barrier = new Barrier(probe, coverage::next);
    runner = new Runner(desk, graph, jobs, results, campaigns, barrier);
    catchUps = new CatchUps(barrier, desk.instance());
  }

  void onPack(byte[] pack) {
    ingestion.apply(pack);
    runner.advance();
  }

  void onInbox(byte[] record) {
    Parcel parcel = inbox.add(record);
    if (parcel == null) {
      return;
    }
    graph.erasures().scrub(); // Before anything that is kept is read, or vouched for by a receipt.
    Message message = parcel.message();
    if (message instanceof Message.Reply reply) {
      runner.onReply(reply, parcel.bulk());
    } else if (message instanceof Message.Sized sized) {
      graph.layers().resize(sized);
    } else if (message instanceof Message.HandedOver handedOver) {
      jobs.countDeaths(handedOver.job(), -1);
    } else if (message instanceof Message.Request request) {
      if (!catchUps.defers(request)) {
        answer(request);
      }
    }
    runner.advance();
  }

  void tick() {
    graph.erasures().scrub();
    graph.identities().tick();
    campaigns.tick(graph);
    jobs.expire();
    runner.tick();
  }

  private void answer(Message.Request request) {
    Receipt receipt = new Receipt(request.id(), null, "");
    try {
      act(request.action());
    } catch (Refusal e) {
      receipt = new Receipt(request.id(), e.reason(), String.valueOf(e.getMessage()));
    }
    desk.outlet().status(StatusKey.Kind.RECEIPT, "", Json.write(receipt));
    desk.outlet().hurry();
  }

  private void act(Action action) {
    if (action instanceof Action.Submit submit) {
      submit(submit.kind(), submit.command());
    } else if (action instanceof Action.Cancel cancel) {
      jobs.cancel(cancel.job(), null);
    } else if (action instanceof Action.PutCampaign put) {
      checkRoomFor(put.campaign().name());
      campaigns.put(put.campaign(), false);
    } else if (action instanceof Action.Configure configure) {
      campaigns.configure(configure.campaigns());
    } else if (action instanceof Action.DeleteCampaign delete) {
      deleteCampaign(delete.name());
    }
  }

  private void submit(Job.Kind kind, Command command) {
    if (kind == Job.Kind.RECOMPUTE && !command.dryRun()) {
      checkRoomFor(command.campaign());
    }
    jobs.submit(kind, command, false);
  }

  private void checkRoomFor(String campaign) {
    Set<String> names = new HashSet<>(results.campaigns());
    names.addAll(campaigns.names());
    if (names.size() >= Limits.CAMPAIGNS && !names.contains(campaign)) {
      throw new Refusal(
          Refusal.Reason.PAST_LIMIT,
          "there are " + Limits.CAMPAIGNS + " campaigns, which is the limit; delete one first");
    }
  }

  private void deleteCampaign(String name) {
    boolean hadJobs = jobs.cancelAllOf(name);
    boolean hadSchedule = campaigns.remove(name);
    if (!hadJobs && !hadSchedule && !results.campaigns().contains(name)) {
      throw new Refusal(
          Refusal.Reason.NOT_FOUND, "there is no campaign " + InputException.quote(name));
    }
    results.deleteLatest(name);
  }

  @Override
  public void close() {
    runner.close();
    catchUps.close();
    graph.identities().close();
  }
}
