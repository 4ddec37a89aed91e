import { serveJobs } from "../../lib/screens/offscreen/jobs";

serveJobs();
