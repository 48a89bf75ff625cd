// Shows the view that the address names. A view is a function of a Screen and its parameters.
import { hasToken, mayWrite, path, setToken } from './api.js';
import { campaignAddress } from './campaign-store.js';
import { campaignView } from './campaign.js';
import { dataView } from './data.js';
import { deadLettersView } from './dead-letters.js';
import { discardAllDrafts } from './draft.js';
import { jobView } from './job.js';
import { jobsView } from './jobs.js';
import { newCampaignView } from './new-campaign.js';
import { overviewView } from './overview.js';
import { empty, heading, link } from './parts.js';
import { rerunView } from './rerun.js';
import { Screen } from './screen.js';
import { signInView } from './sign-in.js';
import { forgetDataChanges } from './trial.js';
import { forgetUpload } from './upload.js';

const VIEWS = new Map([
  ['#/', { view: overviewView, tab: '#/' }],
  ['#/campaign', { view: campaignView, tab: '#/' }],
  ['#/new', { view: newCampaignView, tab: '#/' }],
  ['#/data', { view: dataView, tab: '#/data' }],
  ['#/jobs', { view: jobsView, tab: '#/jobs' }],
  ['#/job', { view: jobView, tab: '#/jobs' }],
  ['#/rerun', { view: rerunView, tab: '#/jobs' }],
  ['#/recompute', { view: formerRecomputeView, tab: '#/' }],
  ['#/dead-letters', { view: deadLettersView, tab: '#/dead-letters' }],
]);

let screen;

function open(view, parameters) {
  screen?.close();
  screen = new Screen(askForToken);
  view(screen, parameters);
}

/** Until a token is given, the navigation leads nowhere, and it takes effect afterwards. */
function askForToken() {
  removeEventListener('hashchange', route);
  open(signInView, start);
}

function unknownView(screen) {
  screen.show(heading('No such page'), empty('This address names no page.', link('#/', 'Go to the overview')));
}

/** Release 1.0.0 had one form for a new campaign, a saved one and a job. Bookmarks of it lead to the page for each. */
function formerRecomputeView(screen, parameters) {
  const [job, campaign] = [parameters.get('job'), parameters.get('campaign')];
  const form = campaign ? campaignAddress(campaign, 'settings') : '#/new';
  screen.go(job ? path`#/rerun?job=${job}` : form, { replace: true });
}

function route() {
  const [address, ...query] = (location.hash || '#/').split('?');
  const { view = unknownView, tab } = VIEWS.get(address) ?? {};
  for (const item of document.querySelectorAll('.top nav a')) {
    item.ariaCurrent = item.getAttribute('href') === tab ? 'page' : null;
  }
  open(view, new URLSearchParams(query.join('?')));
}

/** Shows no view, and no control that writes, until the service has said what the token may do. */
function start() {
  removeEventListener('hashchange', route);
  document.body.classList.add('read-only');
  open((screen) => screen.watch(mayWrite, enter, () => null));
}

function enter(writes) {
  document.body.classList.toggle('read-only', !writes);
  document.getElementById('read-only').hidden = writes;
  document.getElementById('sign-out').hidden = !hasToken();
  addEventListener('hashchange', route);
  route();
}

document.getElementById('sign-out').addEventListener('click', () => {
  setToken(null);
  discardAllDrafts();
  forgetDataChanges();
  forgetUpload();
  askForToken();
});
start();
