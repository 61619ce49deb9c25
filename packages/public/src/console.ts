export {
  createDashboard,
  type DashboardAuthorization,
  type DashboardHandler,
  type DashboardOptions,
} from '@beanery/console';
