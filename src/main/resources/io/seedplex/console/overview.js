// The first page: the graph's size, the campaigns and the layers.
import { find, get, path } from './api.js';
import { h, text } from './dom.js';
import { count, counted, people, percent } from './format.js';
import { badge, bar, card, code, empty, heading, link, muted, schedule, table, tiles, when } from './parts.js';

export function overviewView(screen) {
  const snapshotOf = lastSnapshot();
  screen.watch(
    () => Promise.all([get('admin/layers'), get('admin/campaigns'), get('admin/jobs').then(unfinishedRecomputes)]),
    async ([layers, campaigns, jobs]) => {
      const result = await snapshotOf(campaigns);
      screen.show(
        heading('Overview', null, layers.length > 0 && h('a', { class: 'button primary writes', href: '#/recompute' }, 'Find seeds')),
        layers.length > 0 && sizes(layers, result),
        card('Campaigns', null, campaigns.length > 0 ? campaignTable(campaigns, jobs) : noCampaigns(layers)),
        card('Layers', null, layers.length > 0 ? layerTable(layers, result) : noLayers()),
      );
    },
  );
}

function unfinishedRecomputes(jobs) {
  return jobs
    .filter((job) => job.kind === 'recompute' && !job.finishedAt)
    .map(({ id, campaign, state }) => ({ id, campaign, state }));
}

/** Only a job merges accounts into people, so the number of people is taken from the newest result. */
function lastSnapshot() {
  let known = {};
  return async (campaigns) => {
    const [newest] = campaigns
      .filter((campaign) => campaign.latest)
      .sort((a, b) => Date.parse(b.latest.createdAt) - Date.parse(a.latest.createdAt));
    if (newest?.latest.id !== known.id) {
      known = { id: newest?.latest.id, result: newest && (await find(path`seeds/${newest.name}`)) };
    }
    return known.result;
  };
}

function sizes(layers, result) {
  const sum = (field) => count(layers.reduce((total, layer) => total + layer[field], 0));
  const later = 'counted with the first result';
  const seen = result?.snapshot;
  return tiles(
    ['Accounts', sum('accounts'), `in ${counted(layers.length, 'layer')}`],
    ['Edges', sum('edges'), 'between those accounts'],
    ['People', seen ? count(seen.people) : '–',
      seen ? [`in ${counted(result.layers.length, 'layer')}, `, when(result.createdAt)] : later],
    ['Overlapping', seen ? count(seen.overlapping) : '–',
      seen ? `${percent(seen.overlapping, seen.people)} are in two or more layers` : later],
  );
}

function campaignTable(campaigns, jobs) {
  const working = (name) => jobs.findLast((job) => job.campaign === name);
  const latest = (campaign) => {
    const job = working(campaign.name);
    return [
      campaign.latest ? when(campaign.latest.createdAt) : muted('none yet'),
      job && [' ', link(path`#/job?id=${job.id}`, badge(job.state))],
    ];
  };
  return table([
    { title: 'Campaign', kind: 'name', cell: (c) => link(path`#/campaign?name=${c.name}`, text(c.name)) },
    { title: 'Seeds', kind: 'number', cell: (c) => (c.latest ? count(c.latest.seeds) : '–') },
    { title: 'Reach', kind: 'number', cell: (c) => (c.latest ? people(c.latest.reach) : '–') },
    { title: 'Latest result', cell: latest },
    { title: 'Schedule', cell: (c) => (c.schedule ? schedule(c) : muted('on demand')) },
    { title: 'Next run', cell: (c) => (c.nextRunAt ? when(c.nextRunAt) : '–') },
  ], campaigns, { stack: true });
}

function spread({ direction, weights, halfLife, expireAfter }) {
  return [
    direction === 'both' ? 'both ways' : direction,
    typeof weights === 'number' ? `chance ${weights}` : `weights ${weights}`,
    halfLife && `half-life ${halfLife}`,
    expireAfter && `expires after ${expireAfter}`,
  ].filter(Boolean).join(' · ');
}

function layerTable(layers, result) {
  const overlapping = new Map(result?.layers.map((layer) => [layer.layer, count(layer.overlapping)]));
  const most = Math.max(...layers.map((layer) => layer.accounts));
  return table([
    { title: 'Layer', kind: 'name', cell: (l) => [text(l.layer), !l.declared && [' ', badge('undeclared', 'warning')]] },
    { title: 'Model', cell: (l) => [badge(l.model, 'model'), ' ', muted(spread(l))] },
    { title: 'Edges', kind: 'number', cell: (l) => count(l.edges) },
    { title: 'Overlapping', kind: 'number', cell: (l) => overlapping.get(l.layer) ?? '–' },
    { title: 'Accounts', kind: 'number', cell: (l) => count(l.accounts) },
    { title: '', kind: 'chart', cell: (l) => bar(l.accounts, most) },
    { title: 'Instance', cell: (l) => muted(text(l.instance ?? '–')) },
  ], layers, { stack: true });
}

function noCampaigns(layers) {
  return layers.length > 0
    ? empty('No campaign yet', 'A campaign appears with its first result. ', h('a', { class: 'writes', href: '#/recompute' }, 'Find seeds for one.'))
    : empty('No campaign yet', 'A campaign needs a graph, so load one first.');
}

function noLayers() {
  return empty('No layer yet',
    'Load files with ', code('bin/seedplex load FILE'), ', write to the edges topic, or post to ', code('/admin/events'),
    '. Layers appear here as they arrive.');
}
