export {
  createDashboard,
  type DashboardAuthorization,
  type DashboardHandler,
  type DashboardOptions,
} from './dashboard/index.ts';
/** The `beanery` command, which an application that only mounts the dashboard never loads. */
export const loadCommand = () => import('./cli/main.ts');
