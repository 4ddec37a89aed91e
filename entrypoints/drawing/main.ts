import { startDrawer } from "../../lib/drawing";

startDrawer();
